import { Command } from 'commander';
import { poll as pollAll } from '../pipeline/poll.ts';
import { upkeep } from '../pipeline/upkeep.ts';
import { counted, print, say } from './print.ts';
import { stopSignal, withApp } from './session.ts';

export const poll = new Command('poll').description('poll every topic once, then run upkeep').action(() => {
  const run = { stop: stopSignal(), byHand: true };
  return withApp(async (app) => {
    for (const { source, posts, problem } of await pollAll(app, run)) {
      await print([`${source.topic}: ${counted(posts, 'post')} from ${source.name}\n`]);
      if (problem) say(`${source.topic}: ${problem.message} ${problem.cure}`);
      if (problem && !problem.deferred) process.exitCode = 1;
    }
    await upkeep(app, run);
  });
});
