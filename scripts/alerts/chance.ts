// Made-up topics, judged every five minutes as upkeep judges real ones.

import { SLOTS_A_DAY } from '../../src/alerts/detectors/baseline.ts';
import { trackIncident } from '../../src/alerts/detectors/incident.ts';
import {
  escalationShare,
  measureNegativeShift,
  type NegativeCount,
} from '../../src/alerts/detectors/negative.ts';
import type { Incident } from '../../src/domain/alert.ts';
import { SLOT } from '../../src/domain/rollup.ts';
import { createRandom, type Random } from '../../src/util/random.ts';
import { findAlertRows } from './replay.ts';

const USUAL = 0.3;

const slotOf = (random: Random, posts: number, share: number): NegativeCount => {
  const negative = random.count(posts * share);
  return { distinctPosts: negative + random.count(posts * (1 - share)), negative };
};

export interface FalseAlerts {
  spike: number;
  negative: number;
}

/** Alerts of each kind in a topic's first `days`, during which nothing changes but the time of day. */
export function countFalseAlerts(
  seed: number,
  postsPerHour: number,
  days: number,
  rhythm = 0.6,
): FalseAlerts {
  const random = createRandom(seed);
  const slots = Array.from({ length: days * SLOTS_A_DAY }, (_, at) =>
    slotOf(
      random,
      (postsPerHour / 12) * (1 + rhythm * Math.sin((2 * Math.PI * at) / SLOTS_A_DAY)),
      USUAL,
    ),
  );
  const counts = Float64Array.from(slots, ({ distinctPosts }) => distinctPosts);
  return { spike: findAlertRows(counts).length, negative: countTurns(slots) };
}

function countTurns(slots: NegativeCount[]): number {
  let open: Incident | undefined;
  let turns = 0;
  for (let end = 1; end <= slots.length; end++) {
    const shift = measureNegativeShift(slots, end);
    if (!shift || shift.strength < 1) continue;
    const { incident, transition } = trackIncident(
      open,
      { seen: end * SLOT, level: shift.negative / shift.distinctPosts },
      escalationShare,
    );
    open = incident;
    if (transition) turns++;
  }
  return turns;
}

/** Whether a rise to 70% negative, at 60 posts an hour and after three ordinary days, shows within 45 minutes. */
export function catchesTurn(seed: number): boolean {
  const random = createRandom(seed);
  const slots = Array.from({ length: 3 * SLOTS_A_DAY }, () => slotOf(random, 5, USUAL));
  for (let poll = 1; poll <= 9; poll++) {
    // A poll reads up to a minute ago.
    slots.push(slotOf(random, poll === 1 ? 4 : 5, 0.7));
    if ((measureNegativeShift(slots, slots.length)?.strength ?? 0) >= 1) return true;
  }
  return false;
}
