import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { HOST } from './address.ts';
import { lineReader, type Reply } from './protocol.ts';

/** The keeper's side of its clients' connections. */
export interface Lobby {
  port: number;
  token: string;
  /** Answers those who have asked to join, and all who ask from now on. */
  admit(tablePort: number): void;
  /** Admits no more. Latecomers are left waiting, and learn from this process's exit that the folder is free. */
  shut(): void;
  isEmpty(): boolean;
  /** Tells the client who left last how the store ended. */
  farewell(reply: Reply): Promise<void>;
}

export async function openLobby(onEmpty: () => void): Promise<Lobby> {
  const token = randomUUID();
  const clients = new Set<Socket>();
  let serving: Reply | undefined;
  let isShut = false;
  let last: Socket | undefined;

  async function attend(socket: Socket): Promise<void> {
    const nextLine = lineReader(socket);
    if ((await nextLine()) !== token) return void socket.destroy();
    if (isShut) return;
    clients.add(socket);
    if (serving) void send(socket, serving);

    await nextLine();
    clients.delete(socket);
    if (clients.size > 0) return void socket.end();
    last = socket;
    onEmpty();
  }

  const server = createServer(attend).listen(0, HOST);
  await once(server, 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    token,
    admit(tablePort) {
      if (isShut) return;
      serving = { state: 'serving', tablePort };
      for (const client of clients) void send(client, serving);
    },
    shut() {
      isShut = true;
    },
    isEmpty: () => clients.size === 0,
    async farewell(reply) {
      if (last) await send(last, reply);
    },
  };
}

const send = (socket: Socket, reply: Reply): Promise<unknown> =>
  new Promise((sent) => socket.write(`${JSON.stringify(reply)}\n`, sent));
