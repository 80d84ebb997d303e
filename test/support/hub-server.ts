// An Event Hub on loopback, in as much AMQP as the real SDK needs, and with the service's refusals.
import { once } from 'node:events';
import net from 'node:net';
import rhea from 'rhea';
import type { HubSettings } from '../../src/settings/types.ts';
import { createReaders, type SendingLink } from './hub-readers.ts';
import { describeHub, notFound, putToken, type Request, type Right } from './hub-requests.ts';
import { HubStore, type Placement } from './hub-store.ts';

/** `refuse`: reject as busy. `drop`: store, then cut the connection before acknowledging. `hang`: never answer. */
export type SendFault = 'refuse' | 'drop' | 'hang';

export interface Send {
  bytes: number;
  count: number;
  partitionKey?: string;
}

export interface HubOptions {
  /** By which a signature expires. */
  clock?: () => number;
  name?: string;
  partitions?: number;
  /** Besides `$Default`. */
  consumerGroups?: string[];
  /** The Basic tier's by default. */
  maxMessageSize?: number;
  /** Asked about each send for which no fault is queued. */
  fault?: (send: Send) => SendFault | undefined;
}

/** What rhea gives with a message. In a format that rhea does not know, the message is still bytes. */
interface Arrival {
  message: rhea.Message & Buffer;
  format: number;
  delivery: rhea.Delivery;
  connection: rhea.Connection;
}

export type TestHub = Awaited<ReturnType<typeof startHub>>;

const KEY = 'dGVzdC1odWIta2V5+not/a/secret=';
const BATCH_FORMAT = 0x80013700;
const DETACHED = {
  condition: 'amqp:link:detach-forced',
  description: 'The link was closed by the service.',
};

export async function startHub(options: HubOptions = {}) {
  const {
    name = 'posts',
    partitions = 4,
    consumerGroups = [],
    maxMessageSize = 256 * 1024,
    clock = Date.now,
  } = options;
  const readers = createReaders();
  const sockets = new Set<net.Socket>();
  const connections = new Map<net.Socket, rhea.Connection>();
  const queuedFaults: SendFault[] = [];
  let store = new HubStore(partitions);
  let frozen = false;

  function add(amqpBodies: unknown[], placement: Placement = {}) {
    const events = store.add(amqpBodies, placement);
    readers.pumpAll();
    return events;
  }

  function receive({ message, format, delivery, connection }: Arrival, partition?: string) {
    const batched = format === BATCH_FORMAT;
    const envelope = batched ? rhea.message.decode(message) : message;
    const messages = batched ? [envelope.body.content].flat().map(rhea.message.decode) : [message];
    const partitionKey = envelope.message_annotations?.['x-opt-partition-key'];
    const send = {
      bytes: (batched ? message : rhea.message.encode(message)).length,
      count: messages.length,
      partitionKey,
    };
    hub.sends.push(send);
    if (send.bytes > maxMessageSize) {
      return delivery.reject({
        condition: 'amqp:link:message-size-exceeded',
        description: 'The message is too large.',
      });
    }

    const fault = queuedFaults.shift() ?? hub.fault?.(send);
    if (fault === 'hang') return;
    if (fault === 'refuse') {
      return delivery.reject({
        condition: 'com.microsoft:server-busy',
        description: 'The entity is being throttled.',
      });
    }
    const bodies = messages.map(({ body }) => body);
    add(bodies, { partition, partitionKey });
    if (fault === 'drop') connection.socket.destroy();
    else delivery.accept();
  }

  function serve(socket: net.Socket) {
    const connection = rhea.create_container().create_connection({
      reconnect: false,
      tcp_no_delay: true,
      max_frame_size: 65_536,
      receiver_options: { autoaccept: false, max_message_size: maxMessageSize },
    } as unknown as rhea.ConnectionOptions);
    const claims = new Map<string, Right[]>();
    const unauthorized = (address: string, right: Right) =>
      claims.get(address)?.includes(right)
        ? undefined
        : {
            condition: 'amqp:unauthorized-access',
            description: `Unauthorized access. The '${right}' claim is required.`,
          };
    const nodes: Record<string, (request: Request) => rhea.Message> = {
      $cbs: (request) => putToken(request, { key: KEY, clock }, claims),
      $management: (request) => describeHub(request, { key: KEY, clock }, name, store),
    };

    function attachSender(link: rhea.Receiver) {
      const { address } = link.target;
      const node = nodes[address];
      if (node) {
        link.on('message', ({ message, delivery }) => {
          delivery.accept();
          const replies = connection.find_sender(
            (sender: rhea.Sender) => sender.name === message.reply_to,
          );
          replies?.send({ ...node(message), correlation_id: message.message_id });
        });
        return;
      }
      const [hubName, , partition] = address.split('/');
      if (hubName !== name || (partition && !store.partition(partition))) return notFound(address);
      const refusal = unauthorized(address, 'send');
      if (!refusal) link.on('message', (context) => receive(context, partition));
      return refusal;
    }

    function attachReceiver(link: SendingLink) {
      const { address } = link.source;
      if (address in nodes) return;
      const [hubName, , group = '', , id = ''] = address.split('/');
      const partition = store.partition(id);
      const known = ['$Default', ...consumerGroups].some(
        (each) => each.toLowerCase() === group.toLowerCase(),
      );
      if (hubName !== name || !known || !partition) return notFound(address);
      return unauthorized(address, 'listen') ?? readers.admit(link, group.toLowerCase(), partition);
    }

    function answer(link: rhea.Sender | rhea.Receiver, refusal?: rhea.AmqpError) {
      if (refusal) return link.close(refusal);
      link.set_source({ address: link.source?.address });
      link.set_target({ address: link.target?.address });
    }

    // The client's sender is our receiver, and the reverse.
    connection.on('receiver_open', ({ receiver }) => answer(receiver, attachSender(receiver)));
    connection.on('sender_open', ({ sender }) => answer(sender, attachReceiver(sender)));
    // Clients may leave in any manner.
    for (const event of [
      'disconnected',
      'connection_error',
      'session_error',
      'sender_error',
      'receiver_error',
    ]) {
      connection.on(event, () => {});
    }
    connections.set(socket, connection.accept(socket));
    socket.on('close', () => connection.eof());
  }

  const server = net.createServer((socket) => {
    sockets.add(socket);
    socket.on('error', () => {});
    socket.on('close', () => {
      sockets.delete(socket);
      connections.delete(socket);
    });
    if (!frozen) serve(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as net.AddressInfo;

  const connectionStringFor = (policy: Right | 'both', key = KEY) =>
    `Endpoint=sb://127.0.0.1:${port};SharedAccessKeyName=${policy};SharedAccessKey=${key};UseDevelopmentEmulator=true`;
  const connectionString = connectionStringFor('both');

  async function down() {
    for (const socket of sockets) socket.destroy();
    if (server.listening) await once(server.close(), 'close');
  }

  function detach() {
    for (const connection of connections.values()) {
      connection.each_link(
        (link: rhea.Sender | rhea.Receiver) =>
          link.source?.address === '$cbs' ||
          link.target?.address === '$cbs' ||
          link.close(DETACHED),
      );
    }
  }

  const hub = {
    name,
    port,
    connectionString,
    /** For a policy with fewer rights, or a wrong key. */
    connectionStringFor,
    settings: {
      connection: { connectionString },
      name,
      consumerGroup: '$Default',
      tailGroup: '$Default',
    } as HubSettings,
    /** Every send that arrived, stored or not. */
    sends: [] as Send[],
    /** How many events have been pushed to readers. */
    delivered: () => readers.stats.delivered,
    /** How many partition receivers are attached. */
    readers: () => readers.live().length,
    connections: () => sockets.size,

    events: (partition?: string) =>
      store.partitions.flatMap(({ id, events }) =>
        partition === undefined || id === partition ? events : [],
      ),
    /** Stores raw bodies as one send. */
    append: (bodies: (string | Uint8Array)[], placement?: Placement) =>
      add(
        bodies.map((body) => rhea.message.data_section(Buffer.from(body))),
        placement,
      ),
    /** As `append`, for AMQP values, and for sections made with `rhea.message`. */
    appendAmqp: add,
    /** Forgets the oldest `count` events, or all, of one partition or of each. */
    expire({ partition, count = Infinity }: { partition?: string; count?: number } = {}) {
      for (const { id, events } of store.partitions)
        if ((partition ?? id) === id) events.splice(0, count);
    },
    /** A new, empty hub under the same name. Links are detached; connections stay. */
    recreate(fresh: { partitions?: number; createdOn?: Date } = {}) {
      store = new HubStore(fresh.partitions ?? partitions, fresh.createdOn);
      detach();
    },

    fault: options.fault,
    /** Queues a fault for each of the next sends. */
    fail: (...faults: SendFault[]) => void queuedFaults.push(...faults),
    /** Holds a consumer group as the Functions host does. Returns a function that lets go. */
    lock: (group = '$Default') => readers.lock(group.toLowerCase()),
    /** Closes every link, as the service does to idle ones. */
    detach,
    /** Refuses connections, and cuts those that are open. The events stay. */
    down,
    /** A black hole: connections stay open, new ones are accepted, and none is ever answered again. */
    freeze() {
      frozen = true;
      for (const socket of sockets) socket.pause();
    },
    /** Ends `down` or `freeze`, on the same port. */
    async up() {
      frozen = false;
      if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening');
    },
    close: down,
  };
  return hub;
}
