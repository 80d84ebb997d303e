// The test hub's receivers: who may read a partition, and how much.
import type { Sender } from 'rhea';
import { type Partition, type StoredEvent, toMessage } from './hub-store.ts';

const MAX_READERS = 5;

/** With the counters that rhea's own types leave out. */
export type SendingLink = Sender & { delivery_count: number; credit: number };

interface Reader {
  link: SendingLink;
  group: string;
  partition: Partition;
  epoch: number;
  next: number;
  sent: number;
}

const stolen = (epoch: number) => ({
  condition: 'amqp:link:stolen',
  description: `A receiver with epoch '${epoch}' holds this partition, so one with a lower epoch, or none, is not allowed.`,
});

export function createReaders() {
  const readers = new Set<Reader>();
  const lockedGroups = new Set<string>();
  const stats = { delivered: 0 };

  function live() {
    for (const reader of readers) {
      if (!reader.link.is_open() || reader.link.connection.socket.destroyed) readers.delete(reader);
    }
    return [...readers];
  }

  function pump(reader: Reader) {
    const { link, partition } = reader;
    if (!link.is_open()) return;
    // One write for the lot, or rhea makes a system call for each event.
    link.connection.socket.cork();
    setImmediate(() => link.connection.socket.uncork());
    reader.next = Math.max(reader.next, partition.first);
    // rhea counts credit down only once it has written, so `sent` keeps our own count.
    while (reader.next < partition.next && reader.sent < link.delivery_count + link.credit) {
      if (!link.sendable()) return void setTimeout(pump, 1, reader).unref();
      const event = partition.events[reader.next++ - partition.first] as StoredEvent;
      Object.assign(link.send(toMessage(event)), { settled: true });
      reader.sent++;
      stats.delivered++;
    }
  }

  return {
    stats,
    live,
    pumpAll: () => live().forEach(pump),

    /** Starts serving the link, or returns the error to refuse it with. */
    admit(link: SendingLink, group: string, partition: Partition) {
      const epoch = link.properties?.['com.microsoft:epoch'] ?? -1;
      const rivals = live().filter(
        (reader) => reader.group === group && reader.partition === partition,
      );
      const highest = Math.max(
        lockedGroups.has(group) ? 0 : -1,
        ...rivals.map((reader) => reader.epoch),
      );
      if (epoch < highest) return stolen(highest);
      if (epoch < 0 && rivals.length >= MAX_READERS) {
        return {
          condition: 'amqp:resource-limit-exceeded',
          description: 'Exceeded the receivers per partition.',
        };
      }
      const next = partition.seek(
        link.source.filter?.['apache.org:selector-filter:string']?.value ?? '',
      );
      if (next === undefined) {
        return {
          condition: 'com.microsoft:argument-error',
          description: 'The supplied sequence number is invalid.',
        };
      }

      if (epoch >= 0) for (const rival of rivals) rival.link.close(stolen(epoch));
      const reader = { link, group, partition, epoch, next, sent: 0 };
      readers.add(reader);
      link.on('sendable', () => pump(reader));
    },

    lock(group: string) {
      lockedGroups.add(group);
      for (const reader of live()) if (reader.group === group) reader.link.close(stolen(0));
      return () => void lockedGroups.delete(group);
    },
  };
}
