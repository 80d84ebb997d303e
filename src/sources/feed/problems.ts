import type { Problem } from '../../domain/problem.ts';
import { type Feed, nameFeed } from './settings.ts';

export type FaultKind = 'gone' | 'unreadable' | 'unavailable' | 'rate-limit';

export interface Fault {
  kind: FaultKind;
  /** Follows the feed's name in a sentence. Holds nothing that the server sent. */
  phrase: string;
}

export class FeedError extends Error {
  constructor(
    readonly kind: FaultKind,
    phrase: string,
    /** How long the server asked to be left alone. */
    readonly waitMs?: number,
  ) {
    super(phrase);
  }
}

const WHERE = 'MOODWIRE_FEEDS or topics.json';

/** The gravest first. */
const CURES: Record<FaultKind, string> = {
  gone: `Remove it from ${WHERE}.`,
  unreadable: `Check that ${WHERE} has the address of the feed itself, and not of a page.`,
  unavailable: `If it lasts, check the network, and its address in ${WHERE}.`,
  'rate-limit': 'Wait. If it is frequent, poll less often.',
};

const MAX_NAMED = 5;

/** One problem for all of a topic's feeds that fail, if any do. */
export function describeFaults(faults: [Feed, Fault][], feedCount: number): Problem | undefined {
  const kinds = Object.keys(CURES) as FaultKind[];
  const kind = kinds.find((one) => faults.some(([, fault]) => fault.kind === one));
  if (!kind) return undefined;

  const sentences = faults
    .toSorted(([, a], [, b]) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind))
    .slice(0, MAX_NAMED)
    .map(([feed, { phrase }]) => `${nameFeed(feed)} ${phrase}.`);
  if (faults.length > MAX_NAMED) sentences.push(`${faults.length} feeds fail in all.`);
  if (faults.length < feedCount) sentences.push('The other feeds are read as usual.');
  return {
    code: `feed-${kind}`,
    message: sentences.join(' '),
    cure: CURES[kind],
    ...(kind === 'gone' && { needsAction: true }),
    ...(kind === 'rate-limit' && { deferred: true }),
  };
}
