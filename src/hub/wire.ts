// The only file that reaches inside the Event Hubs SDK, for two things that its public API lacks:
//
// - Word of a lost connection or link. The SDK reconnects in silence, so a send waits out its time-out, and a reader
//   carries its old position into a hub that may have been re-created.
// - A way to hang up. `close()` ignores a connection that is still opening and waits a minute for one that has gone
//   quiet, while the socket and its timers keep the process alive.
//
// test/hub/exit.test.ts fails if a new version of the SDK moves these parts.
import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';

type FrameHandler = (frame: { performative: { error?: unknown } }) => void;

/** A connection of `rhea`, the AMQP library under the SDK. */
interface Amqp extends EventEmitter {
  socket?: Socket;
  abort_socket(socket: Socket): void;
  on_detach: FrameHandler;
  on_end: FrameHandler;
}

/** Calls `onLost` when the hub ends the client's connection or one of its links. Returns a function that hangs up. */
export function watchWire(client: object, onLost: (cause: unknown) => void): () => void {
  const amqp = (client as { _context: { connection: { _connection: Amqp } } })._context.connection
    ._connection;
  // Not at once: rhea restarts its idle timer after reading a frame, even if we hung up meanwhile.
  const reportLoss = (cause: unknown) =>
    process.nextTick(onLost, cause ?? new Error('the connection was closed'));

  for (const event of ['disconnected', 'connection_close']) {
    amqp.on(event, (context: { error?: unknown }) => reportLoss(context.error));
  }
  for (const name of ['on_detach', 'on_end'] as const) {
    const original = amqp[name].bind(amqp);
    amqp[name] = (frame) => {
      if (frame.performative.error) reportLoss(frame.performative.error);
      original(frame);
    };
  }

  return () => {
    if (!amqp.socket) return;
    amqp.abort_socket(amqp.socket);
    // That took rhea's listener away, and a write in flight may still fail.
    amqp.socket.on('error', () => {});
  };
}
