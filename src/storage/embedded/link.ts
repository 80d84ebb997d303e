import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProblemError } from '../../domain/problem.ts';
import { MINUTE } from '../../util/time.ts';
import { HOST, readAddress } from './address.ts';
import { codeOf, notAnswering } from './failures.ts';
import { lineReader, parseReply, type Reply } from './protocol.ts';

/** A client's hold on a keeper, which runs for as long as anyone has one. */
export interface Link {
  tablePort: number;
  /** Resolves when the connection closes, for whatever reason. */
  closed: Promise<void>;
  leave(): Promise<void>;
}

/** Joins the folder's keeper, if it has one. Waits for one that is starting, and outwaits one that is stopping. */
export async function joinKeeper(folder: string): Promise<Link | undefined> {
  const address = await readAddress(folder);
  if (!address || !isRunning(address.pid)) return undefined;

  const { pid } = address;
  const socket = connect(address.lobbyPort, HOST);
  const nextLine = lineReader(socket);
  const closed = new Promise<void>((resolve) => socket.on('close', () => resolve()));

  async function ask(line: string): Promise<Reply | undefined> {
    // Long, because a keeper is deaf while it loads or saves.
    const deadline = AbortSignal.timeout(MINUTE);
    const hangUp = () => socket.destroy();
    deadline.addEventListener('abort', hangUp);
    socket.ref().write(`${line}\r\n`);
    const reply = parseReply(await nextLine());
    deadline.removeEventListener('abort', hangUp);
    socket.unref();

    if (deadline.aborted) throw notAnswering(folder, pid);
    if (reply?.state === 'failed') throw new ProblemError(reply.problem);
    return reply;
  }

  async function leave(): Promise<void> {
    const reply = await ask('leave');
    socket.destroy();
    if (reply?.state === 'stopped') await exitOf(pid);
  }

  const reply = await ask(address.token);
  if (reply?.state === 'serving') return { tablePort: reply.tablePort, closed, leave };
  // The keeper has gone, and whatever has its port now does not know the token.
  socket.destroy();
  return undefined;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

async function exitOf(pid: number): Promise<void> {
  // Bounded, because in a container with no init process a dead orphan stays listed for ever.
  for (let tries = 0; tries < 100 && isRunning(pid); tries++) await sleep(20);
}
