import { Command } from 'commander';
import { retry as retryAll } from '../pipeline/score/retry.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { pluralize } from '../util/wording.ts';
import { print, reportProblem } from './print.ts';
import { stopSignal, withApp } from './session.ts';

export const retry = new Command('retry')
  .description("score the unscored and replay dead letters now, within today's budget")
  .action(() => {
    const run = { stop: stopSignal(), manual: true };
    return withApp(async (app) => {
      const { scored, replayed, problem } = await retryAll(app, run);
      await upkeep(app, { stop: run.stop });
      const [waiting, deadLetters] = await Promise.all([
        app.store.backlog.count(),
        app.store.deadLetters.count(),
      ]);
      await print([
        `Scored ${pluralize(scored, 'post')}, with ${waiting} still waiting.\n`,
        `Replayed ${pluralize(replayed, 'dead letter')}, with ${deadLetters} left.\n`,
      ]);
      reportProblem(problem);
    });
  });
