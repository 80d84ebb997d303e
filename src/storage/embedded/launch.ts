import { fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { ProblemError } from '../../domain/problem.ts';
import { notStarting } from './failures.ts';
import { joinKeeper, type Link } from './link.ts';
import { parseReply } from './protocol.ts';

/** Starts a keeper and joins it, or the one that beat it to the folder. Gives nothing if that has already gone. */
export async function launchKeeper(folder: string, tablePort = 0): Promise<Link | undefined> {
  const { script, execArgv } = keeperProgram();
  const keeper = fork(script, [folder, String(tablePort)], {
    execArgv,
    // Ctrl-C must not reach it while the app still has work to save.
    detached: true,
    // It may outlive this process, and an inherited pipe would keep `moodwire poll | tee` from ending.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });

  try {
    await new Promise<void>((resolve, reject) => {
      keeper.on('message', (message) => {
        const reply = parseReply(String(message));
        if (reply?.state === 'failed') reject(new ProblemError(reply.problem));
        else resolve();
      });
      keeper.on('error', (error) => reject(notStarting(folder, error.message)));
      keeper.on('close', (status) =>
        status ? reject(notStarting(folder, `exit status ${status}`)) : resolve(),
      );
    });
    return await joinKeeper(folder);
  } finally {
    if (keeper.connected) keeper.disconnect();
    keeper.unref();
  }
}

/** The build puts keeper.js beside every chunk; the source needs a compiler. */
function keeperProgram(): { script: URL; execArgv: string[] } {
  const here = import.meta.url;
  if (!here.endsWith('.ts')) return { script: new URL('keeper.js', here), execArgv: [] };
  const compiler = pathToFileURL(createRequire(here).resolve('tsx'));
  return { script: new URL('keeper.ts', here), execArgv: [`--import=${compiler}`] };
}
