import { type Alert, SILENCE_ADVICE, type Silence, silenceKey } from '../domain/alert.ts';
import type { Context, Run, UpkeepState } from '../domain/context.ts';
import type { Source } from '../domain/ports/source.ts';
import type { Job, PollState } from '../domain/ports/store.ts';
import { SLOT } from '../domain/rollup.ts';
import { withLease } from '../pipeline/limits/lease.ts';
import type { TopicAlerts } from '../settings/types.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { collect, take } from '../util/iterate.ts';
import { formatTimeOfDay } from '../util/local-time.ts';
import { DAY, iso, MINUTE } from '../util/time.ts';
import { formatDuration, formatNumber } from '../util/wording.ts';
import {
  groupQuarters,
  type Lull,
  measureLull,
  QUARTER,
  QUARTERS_NEEDED,
  type Quarters,
} from './detectors/lull.ts';
import { loadSeries, type Series } from './detectors/series.ts';
import type { Raise } from './watch-posts.ts';

/** Judging reads two weeks of rollups, so it is done no more often than this. */
const MIN_WAIT = 30 * MINUTE;

interface Watched {
  source: Source;
  cursor?: PollState;
  rules: TopicAlerts;
  raise: Raise;
}

/** Tells when a source's posts stop, and when they return. Most runs of upkeep ask the tables nothing for it. */
export async function watchSilence(
  context: Context,
  run: Run,
  upkeep: UpkeepState,
  watched: Watched,
): Promise<void> {
  const { store, clock } = context;
  const key = silenceKey(watched.source);
  const job = upkeep.jobs.get(key) ?? {};
  if (!watched.rules.silent) {
    if (job.state) await store.jobs.update(key, () => ({}));
    return;
  }
  if (run.stop.aborted || !isDue(context, upkeep, watched, job)) return;

  await withLease<Job>({ documents: store.jobs, key, clock, run }, async (lease) => {
    const silence = (lease.value.state ?? {}) as Silence;
    const series = await loadSeries(context, watched.source);
    return silence.lull
      ? judgeReturn(context, watched, series, silence.lull)
      : judgeLull(context, watched, series, silence);
  });
}

function isDue(
  { hub, clock }: Context,
  { recounted }: UpkeepState,
  { source, cursor }: Watched,
  job: Job,
): boolean {
  if ((job.state as Silence | undefined)?.lull) {
    return recounted.some((hour) => hour.topic === source.topic && hour.source === source.name);
  }
  if (!cursor?.through || cursor.problem) return false;
  // Without the time of the last post that was published, posts that wait in the hub would pass for silence.
  if (hub && !cursor.latest) return false;
  return (job.next ?? '') <= iso(clock());
}

async function judgeLull(
  context: Context,
  watched: Watched,
  series: Series,
  silence: Silence,
): Promise<Job> {
  const { store, clock } = context;
  const { source, cursor = {}, rules, raise } = watched;
  const quarters = groupReadQuarters(series, cursor);
  const lull = measureLull(quarters);
  const needed = QUARTERS_NEEDED[rules.sensitivity];
  // A lull gains at most one active quarter with each quarter that passes, so until then there is nothing to judge.
  const soonest = lull.to + (needed - lull.usual.activeQuarters) * QUARTER;
  const later = { next: iso(Math.max(soonest, clock() + MIN_WAIT)) };
  if (lull.usual.activeQuarters < needed || followsStrayPosts(quarters, lull, silence, needed))
    return later;

  // A poll may have stored posts since the recount, so the posts themselves have the last word.
  const span = { from: iso(lull.from), to: iso(lull.to) };
  const since = store.results.list(
    { topic: source.topic, source: source.name, from: span.from },
    { pageSize: 1 },
  );
  if ((await collect(take(since, 1))).length > 0) return later;

  await raise(describeSilence(source, lull, clock(), context.timeZone));
  return { next: undefined, state: { lull: span } satisfies Silence };
}

/** The series as far as polls have read, less what an import has added to. */
function groupReadQuarters(
  { start, counts, firstSlotAfterImport }: Series,
  { through, latest }: PollState,
): Quarters {
  const slotAt = (time?: string): number =>
    time ? Math.floor((Date.parse(time) - start) / SLOT) : -1;
  const slots = [...counts].fill(Number.NaN, 0, firstSlotAfterImport);
  // A post that was read breaks a silence, even if it is still in the hub or has been erased.
  if (slotAt(latest) >= 0) slots[slotAt(latest)] ||= 1;
  return groupQuarters(start, slots.slice(0, Math.max(0, slotAt(through))));
}

/** After a silence, a trickle would otherwise raise two alerts with each post. Such a lull is news once it lasts a day. */
function followsStrayPosts(
  { start, posts }: Quarters,
  lull: Lull,
  { ended }: Silence,
  needed: number,
): boolean {
  if (!ended || lull.to - lull.from >= DAY) return false;
  const since = posts.slice(Math.max(0, Math.floor((Date.parse(ended) - start) / QUARTER)));
  return since.filter((count) => count > 0).length < needed;
}

async function judgeReturn(
  { clock }: Context,
  { source, raise }: Watched,
  { start, counts, firstSlotAfterImport }: Series,
  lull: NonNullable<Silence['lull']>,
): Promise<Job> {
  // Neither an import nor a late post from within the lull shows that it is over.
  const first = Math.max(firstSlotAfterImport, (Date.parse(lull.to) - start) / SLOT);
  const slot = counts.findIndex((count, at) => count > 0 && at >= first);
  if (slot < 0) return {};

  const ended = start + slot * SLOT;
  const duration = formatDuration(ended - Date.parse(lull.from));
  const { topic, name } = source;
  await raise({
    id: fingerprint('recovered', 'silent', topic, name, lull.from),
    kind: 'recovered',
    topic,
    source: name,
    at: iso(clock()),
    from: lull.from,
    to: iso(ended),
    message: `${topic} has posts on ${name} again, after a silence of ${duration}.`,
    complaints: [],
    posts: [],
  });
  return { state: { began: lull.from, ended: iso(ended) } satisfies Silence };
}

function describeSilence(
  { topic, name }: Source,
  lull: Lull,
  now: number,
  timeZone?: string,
): Alert {
  const from = iso(lull.from);
  const to = iso(lull.to);
  const usualPosts = Math.round(lull.usual.posts);
  const when = `in the ${formatDuration(lull.to - lull.from)} to ${formatTimeOfDay(lull.to, timeZone)}`;
  const finding = `no posts ${when}, against a usual ${formatNumber(usualPosts)}`;
  return {
    id: fingerprint('silent', topic, name, from),
    kind: 'silent',
    topic,
    source: name,
    at: iso(now),
    from,
    to,
    message: `${topic} has gone silent on ${name}: ${finding}. ${SILENCE_ADVICE}`,
    figures: { posts: 0, usualPosts },
    complaints: [],
    posts: [],
  };
}
