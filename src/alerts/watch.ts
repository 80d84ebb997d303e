import type { Alert, Watch } from '../pipeline/alert.ts';
import type { Context, Run } from '../pipeline/context.ts';
import { collect, take } from '../pipeline/iterate.ts';
import { withLease } from '../pipeline/lease.ts';
import type { Result } from '../pipeline/result.ts';
import { type Mark, SLOT } from '../pipeline/rollup.ts';
import type { Source } from '../pipeline/source.ts';
import type { Leased } from '../pipeline/store.ts';
import { HOUR, iso } from '../pipeline/time.ts';
import { oncePerVoice } from '../pipeline/voices.ts';
import type { TopicAlerts } from '../settings/types.ts';
import { explain, type Finding } from './explain.ts';
import { note } from './incident.ts';
import { type Series, seriesOf } from './series.ts';
import { muchSourer, souringAt, strengthOf } from './sour.ts';
import { muchBigger, SPIKE_RULE, sizeAt, volumeAt } from './spike.ts';

/** What a catch-up finds from longer ago is history, not news. */
const STILL_NEWS = 12 * HOUR;
const MOST_POSTS_READ = 3000;
const THRESHOLDS = { high: 0.8, normal: 1, low: 1.6 };

export type Raise = (alert: Alert) => Promise<void>;

interface Watcher {
  series: Series;
  rules: TopicAlerts;
  watch: Watch;
  postsIn(end: number, slots: number): Promise<Result[]>;
}

/** Judges each five minutes that the recounted hours bear on. Late posts recount their hour, so they are judged too. */
export async function watchSource(
  context: Context,
  run: Run,
  { source, rules, recounted, raise }: { source: Source; rules: TopicAlerts; recounted: readonly Mark[]; raise: Raise },
): Promise<void> {
  const { store, clock } = context;
  const { topic, name } = source;
  const changed = recounted.flatMap((mark) =>
    mark.topic === topic && mark.source === name ? Date.parse(mark.start) : [],
  );
  const recent = changed.filter((start) => start > clock() - STILL_NEWS);
  if (recent.length === 0 || !(rules.spike || rules.negative)) return;

  // It waits for the lease, as nothing else would judge these hours.
  await withLease<Watch & Leased>(
    { documents: store.watches, key: topic, clock, run: { ...run, byHand: true } },
    async (lease) => {
      const series = await seriesOf(context, source);
      const timeOf = (slot: number): number => series.start + slot * SLOT;
      const { lease: _, ...watch } = lease.value;
      const postsIn = (end: number, slots: number): Promise<Result[]> =>
        collect(
          take(
            store.results.list({ topic, source: name, from: iso(timeOf(end - slots)), to: iso(timeOf(end)) }),
            MOST_POSTS_READ,
          ),
        );

      // Not from before an incident that is already known, which would be found again as a new one.
      const from = Math.max(
        Math.min(...recent),
        ...[watch.spike, watch.negative].map((open) => (open?.seen ?? 0) - HOUR),
      );
      for (let end = Math.floor((from - series.start) / SLOT) + 1; end <= series.counts.length; end++) {
        const watcher = { series, rules, watch, postsIn };
        const spike = rules.spike ? await findSpike(watcher, end, timeOf(end)) : undefined;
        const souring = rules.negative ? await findSouring(watcher, end, timeOf(end)) : undefined;
        const finding = spike ?? souring;
        if (!finding) continue;
        const before = store.results.list(
          { topic, source: name, to: iso(timeOf(end - finding.slots)) },
          { pageSize: 200 },
        );
        const earlier = await collect(take(before, 200));
        await raise(explain(finding, { topic, source: name, end: timeOf(end), now: clock(), earlier }));
        watch.alerted = timeOf(end);
        await lease.save(watch);
      }
      return watch;
    },
  );
}

async function findSpike(
  { series, rules, watch, postsIn }: Watcher,
  end: number,
  seen: number,
): Promise<Finding | undefined> {
  const volume = volumeAt(series.counts, end);
  if (!volume || volume.height < SPIKE_RULE.times * THRESHOLDS[rules.sensitivity] || end - volume.slots < series.clean)
    return undefined;

  const { incident, news } = note(watch.spike, { seen, level: sizeAt(series.counts, end) }, muchBigger);
  watch.spike = incident;
  // The volume that follows a turn within the hour is the same story.
  if (!news || (news === 'new' && seen - (watch.alerted ?? 0) <= HOUR)) return undefined;

  const { slots } = volume;
  const posts = await postsIn(end, slots);
  const usualShare = souringAt(series.voices, end - slots)?.usualShare;
  const { voices, negative } = voicesOf(posts);
  // So is the turn that this alert already tells of.
  if (usualShare !== undefined && negative / voices >= muchSourer(usualShare)) {
    watch.negative = note(watch.negative, { seen, level: negative / voices }, muchSourer).incident;
  }
  const estimated = series.estimated.subarray(end - slots, end).includes(1);
  return {
    kind: 'spike',
    worse: news === 'worse',
    slots,
    posts,
    voices,
    negative,
    usualShare,
    volume: { ...volume, estimated },
  };
}

async function findSouring(
  { series, rules, watch, postsIn }: Watcher,
  end: number,
  seen: number,
): Promise<Finding | undefined> {
  const needed = THRESHOLDS[rules.sensitivity];
  const souring = souringAt(series.voices, end);
  if (!souring || souring.strength < needed) return undefined;

  const { slots, usualShare } = souring;
  const { incident, news } = note(watch.negative, { seen, level: souring.negative / souring.voices }, muchSourer);
  // The first minutes of a turn understate it, so what the next hour shows is not worse, only clearer.
  const clearer = news === 'worse' && seen - (watch.alerted ?? 0) <= HOUR;
  const posts = news ? await postsIn(end, slots) : [];
  // Rollups know a voice again only within its hour, so the posts themselves have the last word.
  if (news && strengthOf(voicesOf(posts), souring.bar) < needed) return undefined;
  watch.negative = incident;
  if (!news || clearer) return undefined;
  return { kind: 'negative', worse: news === 'worse', slots, posts, ...voicesOf(posts), usualShare };
}

function voicesOf(posts: Result[]): { voices: number; negative: number } {
  const voices = oncePerVoice(posts.filter(({ sentiment }) => sentiment).reverse());
  return { voices: voices.length, negative: voices.filter(({ sentiment }) => sentiment === 'negative').length };
}
