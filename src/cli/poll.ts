import { Command } from 'commander';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { poll as pollAll } from '../pipeline/ingest/poll.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { pluralize } from '../util/wording.ts';
import { keywordsOption, warnOfForgottenKeywords } from './keywords.ts';
import { print, printErr, reportProblem, warnAll } from './print.ts';
import { loadSettings, stopSignal, withApp } from './session.ts';

export const poll = new Command('poll')
  .description('poll every topic once, then run upkeep')
  .addOption(keywordsOption())
  .action(({ keywords }: { keywords?: string }) => {
    const settings = loadSettings({ keywords });
    const run = { stop: stopSignal(), manual: true };
    return withApp(async (app) => {
      warnAll(app.settings.warnings);
      await warnOfForgottenKeywords(app);
      for (const { source, posts, problem } of await pollAll(app, run)) {
        await print([`${source.topic}: ${pluralize(posts, 'post')} from ${source.name}\n`]);
        if (source.notice) printErr(`This is ${source.notice}.`);
        reportProblem(problem, `${source.topic}: `);
      }
      const waiting = await upkeep(app, run);
      if (waiting)
        printErr(
          sanitizeForTerminal(`Some posts wait for a score. ${waiting.message} ${waiting.cure}`),
        );
    }, settings);
  });
