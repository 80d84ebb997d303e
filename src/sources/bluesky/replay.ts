import { ProblemError } from '../../domain/problem.ts';
import { MINUTE, SECOND } from '../../util/time.ts';
import { readFrames, type Stream } from './connection.ts';
import { parseEvent, type StreamEvent } from './events.ts';
import { stillBehind, streamFailed } from './problems.ts';

/** Events come slightly out of order, so each connection starts this much before where the last one ended. */
export const OVERLAP = 10 * SECOND;

/** An event from further in the future is junk, and would take the cursor with it. */
const MAX_CLOCK_SKEW = 5 * MINUTE;

const MAX_RECONNECTIONS = 3;

export interface Stretch {
  events: StreamEvent[];
  /** The time of the latest event so far. */
  reached: number;
  /** In a connection's first stretch: the time at which the host really began. */
  began?: number;
}

export interface ReplayRequest {
  from: number;
  stop: AbortSignal;
  /** In milliseconds. */
  timeLimit: number;
}

/** The events from a time up to the present. Unless `stop` ends it, it throws if it does not get there. */
export async function* replay(
  stream: Stream,
  { from, stop, timeLimit }: ReplayRequest,
): AsyncIterable<Stretch> {
  const present = stream.clock();
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), timeLimit);
  const end = AbortSignal.any([stop, timeUp.signal]);
  let reached = from;

  async function* connect(): AsyncIterable<Stretch> {
    let isFirst = true;
    for await (const frames of readFrames(stream, reached - OVERLAP, end)) {
      const events = parseEvents(frames, stream.clock() + MAX_CLOCK_SKEW);
      if (events.length === 0) continue;
      for (const { time } of events) reached = Math.max(reached, time);
      yield { events, reached, began: isFirst ? events[0]?.time : undefined };
      isFirst = false;
      // Nothing marks where the replay runs on into live events.
      if (reached > present) return;
    }
    if (stop.aborted) return;
    throw reached > from ? stillBehind(reached) : streamFailed(stream.url, 'no new event came');
  }

  try {
    for (let reconnections = 0; ; reconnections++) {
      const before = reached;
      try {
        return yield* connect();
      } catch (error) {
        const wasCutShort = error instanceof ProblemError && !error.problem.deferred;
        if (!wasCutShort || reached === before || reconnections === MAX_RECONNECTIONS) throw error;
      }
    }
  } finally {
    clearTimeout(timer);
  }
}

function parseEvents(frames: Buffer[], latest: number): StreamEvent[] {
  const events: StreamEvent[] = [];
  for (const frame of frames) {
    const event = parseEvent(frame.toString());
    if (event && event.time <= latest) events.push(event);
  }
  return events;
}
