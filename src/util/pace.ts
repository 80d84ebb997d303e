import { type Refusals, watchRefusals } from './refusals.ts';
import { MINUTE, SECOND } from './time.ts';

/** Even at full speed requests leave one by one, so that a refusal is back before many more have left. */
const MIN_GAP = 2;
/** A first pause may be a fluke, so it slows nothing below 20 a second, which few services sustain. */
const MAX_FIRST_GAP = 50;
/** How much of a timer's lateness is made up for, so that it does not add up to a slower pace. */
const MAX_CATCH_UP = 10;
/** The share of the measured limit to begin at. */
const MARGIN = 0.97;
/** Each probe of the limit costs refusals and a pause, so the pace gets back to it only after both of these. */
const PROBE_AFTER = { ms: 30 * SECOND, requests: 60 };
/** If this many runs in a row are cut short, the pace is not what the service minds. */
const MAX_SETBACKS = 3;
/** When the service names no wait. They add up to its two windows: a second, and in the end a minute. */
const WAITS = [1, 4, 15, 40].map((seconds) => seconds * SECOND);
const MIN_WAIT = 100;
/** A service that asks for a longer wait than this, or has just needed one, is believed at once. */
const MAX_STRAY_WAIT = 2 * SECOND;
const FORGET_AFTER = 2 * MINUTE;

/** The requests between two pauses. */
interface Run {
  sent: number;
  refused: number;
  /** The time that the pace allotted to them, which leaves out time with nothing to send. */
  busy: number;
  lastGap: number;
  refusals: Refusals;
}

/** From a refusal until a request gets through again. */
interface Pause {
  from: number;
  until: number;
  waits: number;
  /** The run that it ended. */
  ended: Run;
  /** Whether that run was at full speed. */
  first: boolean;
  setbacks: number;
}

export interface Ticket {
  run: Run;
  index: number;
}

/** A stray refusal holds up its own request. A limit pauses them all, and `pauseMs` is how long that has become. */
export type Verdict = { kind: 'stray'; waitMs: number } | { kind: 'limit'; pauseMs: number };

export interface Pace {
  /** When the next request may leave. */
  due(): number;
  send(now: number): Ticket;
  refuse(ticket: Ticket, now: number, retryAfterMs?: number): Verdict;
}

/**
 * Learns a rate limit that the service never states. What got through between two pauses measures it; the next run
 * begins just under that and speeds up along a cubic, as TCP does: slowly near the limit, quickly once it has lifted.
 */
export function createPace(): Pace {
  let run = newRun();
  /** The pause before this run, if there has been one. */
  let pause: Pause | undefined;
  let next = 0;
  const due = () => Math.max(next, pause?.until ?? 0);

  return {
    due,

    send(now) {
      if (now > due() + FORGET_AFTER) {
        run = newRun();
        pause = undefined;
      }
      const gap = pause ? chooseGap(pause, run) : MIN_GAP;
      const index = run.sent;
      run.sent += 1;
      run.busy += gap;
      run.lastGap = gap;
      run.refusals.noteRequest();

      const burst = pause ? chooseBurst(pause) : 0;
      if (run.sent < burst) next = now + MIN_GAP;
      else if (pause && run.sent === burst) next = pause.until + run.busy;
      else next = Math.max(due(), now - Math.min(gap / 2, MAX_CATCH_UP)) + gap;
      return { run, index };
    },

    refuse(ticket, now, retryAfterMs) {
      ticket.run.refused += 1;
      if (ticket.run === run) {
        const waitMs = Math.max(retryAfterMs ?? SECOND, MIN_WAIT);
        const continuesPause = pause !== undefined && ticket.index === 0;
        const areFrequent = run.refusals.noteRefusal(SECOND / run.lastGap);
        const isLongWait = waitMs > MAX_STRAY_WAIT || (pause !== undefined && !isShort(pause));
        const isLimit = areFrequent || continuesPause || isLongWait;
        if (!isLimit) return { kind: 'stray', waitMs };

        if (!pause || !continuesPause) pause = startPause(run, pause, now);
        const wait = retryAfterMs ?? WAITS[pause.waits] ?? MINUTE;
        pause.until = now + Math.max(wait, MIN_WAIT);
        pause.waits += 1;
        run = newRun();
        next = 0;
      } else if (pause && retryAfterMs) {
        // It left before the pause began, so it tells nothing new but, perhaps, a later end.
        pause.until = Math.max(pause.until, now + retryAfterMs);
      }
      return { kind: 'limit', pauseMs: pause ? pause.until - pause.from : 0 };
    },
  };
}

const newRun = (): Run => ({ sent: 0, refused: 0, busy: 0, lastGap: 0, refusals: watchRefusals() });

function startPause(ended: Run, previous: Pause | undefined, now: number): Pause {
  const setbacks = previous && progress(ended) < 0.5 ? previous.setbacks + 1 : 0;
  const first = !previous || setbacks > MAX_SETBACKS;
  return { from: now, until: now, waits: 0, ended, first, setbacks: first ? 0 : setbacks };
}

const countAccepted = ({ sent, refused }: Run): number => Math.max(1, sent - refused);

/** Reaches 1 when the pace is back at the measured limit. */
const progress = ({ busy, sent }: Run): number =>
  Math.min(busy / PROBE_AFTER.ms, sent / PROBE_AFTER.requests);

/** A short pause points to a limit by the second, and a long one to a limit by the minute. */
const isShort = ({ from, until }: Pause): boolean => until - from < 1.5 * SECOND;

function chooseGap(pause: Pause, run: Run): number {
  const share = MARGIN + (1 - MARGIN) * progress(run) ** 3;
  return Math.max(MIN_GAP, measureGap(pause) / share);
}

function measureGap(pause: Pause): number {
  const { ended, from, until } = pause;
  const window = isShort(pause) ? SECOND : MINUTE;
  const elapsed = Math.min(ended.busy + until - from, Math.max(ended.busy, window));
  const mean = elapsed / countAccepted(ended);
  if (pause.first) return Math.min(mean, MAX_FIRST_GAP);
  // A run that sped up until it was refused met the limit somewhere between its mean pace and its last.
  return isShort(pause) && progress(ended) >= 1 ? (mean + ended.lastGap) / 2 : mean;
}

/**
 * How many requests to send at once. A brief run may have straddled two windows, or emptied a bucket, and so measured
 * too much. Sending a second's worth at once finds that out at the cost of a few refusals.
 */
function chooseBurst(pause: Pause): number {
  const doubtful = pause.first || (pause.setbacks > 0 && isShort(pause));
  if (!doubtful) return 0;
  const perSecond = Math.floor(SECOND / measureGap(pause));
  return Math.min(countAccepted(pause.ended), perSecond);
}
