// What the test hub holds. hub-server.ts puts it on the wire.
import { createHash } from 'node:crypto';
import rhea from 'rhea';

export interface StoredEvent {
  partition: string;
  sequenceNumber: number;
  offset: string;
  enqueuedAt: string;
  partitionKey?: string;
  /** Empty unless the body is one data section. */
  body: Buffer;
  /** The body as rhea encodes it, whatever its type. */
  amqpBody: unknown;
}

export interface Placement {
  partition?: string;
  partitionKey?: string;
  enqueuedAt?: string;
}

export class Partition {
  events: StoredEvent[] = [];
  last?: StoredEvent;

  constructor(readonly id: string) {}

  get next() {
    return (this.last?.sequenceNumber ?? -1) + 1;
  }

  get first() {
    return this.next - this.events.length;
  }

  add(
    amqpBody: unknown,
    { partitionKey, enqueuedAt = new Date().toISOString() }: Placement,
  ): StoredEvent {
    const content = (amqpBody as { content?: unknown } | undefined)?.content;
    const body = Buffer.isBuffer(content) ? content : Buffer.alloc(0);
    const offset = String(this.last ? Number(this.last.offset) + this.last.body.length + 64 : 0);
    this.last = {
      partition: this.id,
      sequenceNumber: this.next,
      offset,
      enqueuedAt,
      partitionKey,
      body,
      amqpBody,
    };
    this.events.push(this.last);
    return this.last;
  }

  /** The sequence number that a receiver's selector starts at; undefined if it names one beyond the end. */
  seek(selector: string): number | undefined {
    const [, annotation, inclusive, value = '-1'] =
      /x-opt-([a-z-]+) >(=?) '(.*)'/.exec(selector) ?? [];
    if (value === '@latest') return this.next;
    if (annotation === 'sequence-number') {
      return Number(value) < this.next ? Number(value) + (inclusive ? 0 : 1) : undefined;
    }
    const mark = (event: StoredEvent) =>
      annotation === 'enqueued-time' ? Date.parse(event.enqueuedAt) : +event.offset;
    const found = this.events.find((event) =>
      inclusive ? mark(event) >= +value : mark(event) > +value,
    );
    return found?.sequenceNumber ?? this.next;
  }
}

export class HubStore {
  readonly partitions: Partition[];
  #turn = 0;

  constructor(
    count: number,
    readonly createdOn = new Date(),
  ) {
    this.partitions = Array.from({ length: count }, (_, id) => new Partition(String(id)));
  }

  partition(id: string) {
    return this.partitions.find((partition) => partition.id === id);
  }

  /** One send stays together: in the partition named, else by its key's hash (not Azure's function), else in turn. */
  add(amqpBodies: unknown[], placement: Placement): StoredEvent[] {
    const { partition, partitionKey } = placement;
    const spread = () =>
      partitionKey === undefined
        ? this.#turn++
        : createHash('sha256').update(partitionKey).digest().readUInt32BE();
    const target =
      this.partitions[
        partition === undefined ? spread() % this.partitions.length : Number(partition)
      ];
    if (!target) throw new Error(`The hub has no partition ${partition}.`);
    return amqpBodies.map((body) => target.add(body, placement));
  }
}

export const toMessage = (event: StoredEvent) => ({
  body: event.amqpBody,
  message_annotations: {
    'x-opt-sequence-number': rhea.types.wrap_long(event.sequenceNumber),
    'x-opt-offset': event.offset,
    'x-opt-enqueued-time': new Date(event.enqueuedAt),
    ...(event.partitionKey && { 'x-opt-partition-key': event.partitionKey }),
  },
});
