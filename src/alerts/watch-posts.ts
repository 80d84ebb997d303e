import type { Alert, DetectorState, Silence } from '../domain/alert.ts';
import type { Context, Run } from '../domain/context.ts';
import { cursorKey, type Source } from '../domain/ports/source.ts';
import type { Leased } from '../domain/ports/store.ts';
import { isRelevant, type Result } from '../domain/result.ts';
import { type DirtyHour, SLOT } from '../domain/rollup.ts';
import { withLease } from '../pipeline/limits/lease.ts';
import type { TopicAlerts } from '../settings/types.ts';
import { loadThemeReader } from '../themes/reader.ts';
import { findThemeRules } from '../themes/rules.ts';
import { collect, take } from '../util/iterate.ts';
import { HOUR, iso } from '../util/time.ts';
import { findNegativeShift, findSpike } from './detectors/find.ts';
import { suspectTurn } from './detectors/sampled.ts';
import { hideSilence, loadSeries } from './detectors/series.ts';
import { explain } from './explain.ts';
import { inheritIncidents } from './inherit-incidents.ts';

/** What a catch-up finds from longer ago is history, not news. */
const MAX_ALERT_AGE = 12 * HOUR;
const MAX_POSTS_READ = 3000;
/** The posts before a detection, which show what words are usual. */
const EARLIER_POSTS = 200;

/** `topics` is for an alert that may concern several. */
export type Raise = (alert: Alert, topics?: readonly string[]) => Promise<void>;

interface WatchedSource {
  source: Source;
  rules: TopicAlerts;
  recounted: readonly DirtyHour[];
  silence?: Silence;
  raise: Raise;
}

/** Judges each five minutes that the recounted hours bear on. Late posts recount their hour, so they are judged too. */
export async function watchSource(
  context: Context,
  run: Run,
  { source, rules, recounted, silence, raise }: WatchedSource,
): Promise<void> {
  const { store, clock } = context;
  const { topic, name } = source;
  const recent = recounted
    .filter((hour) => hour.topic === topic && hour.source === name)
    .map((hour) => Date.parse(hour.start))
    .filter((start) => start > clock() - MAX_ALERT_AGE);
  if (recent.length === 0 || !(rules.spike || rules.negative)) return;

  const oneOfSeveral = context.sources.some(
    (other) => other.topic === topic && other.name !== name,
  );

  // It waits for the lease, as nothing else would judge these hours.
  await withLease<DetectorState & Leased>(
    { documents: store.detectors, key: cursorKey(source), clock, run: { ...run, manual: true } },
    async (lease) => {
      const series = await loadSeries(context, source);
      hideSilence(series, silence);
      const toTime = (slot: number): number => series.start + slot * SLOT;
      const { lease: _lease, suspicion: _suspicion, ...own } = lease.value;
      const watch: DetectorState =
        own.spike || own.negative ? own : await inheritIncidents(context, source);
      const loadPosts = (end: number, slots: number): Promise<Result[]> => {
        const span = { from: iso(toTime(end - slots)), to: iso(toTime(end)) };
        const posts = store.results.list({ topic, source: name, ...span });
        return collect(take(keepRelevant(posts), MAX_POSTS_READ));
      };
      const watcher = { series, rules, watch, loadPosts };

      // Not from before an incident that is already known, which would be found again as a new one.
      const from = Math.max(
        Math.min(...recent),
        ...[watch.spike, watch.negative].map((open) => (open?.seen ?? 0) - HOUR),
      );
      const firstEnd = Math.floor((from - series.start) / SLOT) + 1;
      for (let end = firstEnd; end <= series.counts.length; end++) {
        const endTime = toTime(end);
        // Both run, as each keeps its own incident up to date.
        const spike = rules.spike ? await findSpike(watcher, end, endTime) : undefined;
        const shift = rules.negative ? await findNegativeShift(watcher, end, endTime) : undefined;
        const detection = spike ?? shift;
        if (!detection) continue;

        const earlier = await loadPostsBefore(context, source, toTime(end - detection.slots));
        const circumstances = {
          topic,
          source: name,
          oneOfSeveral,
          end: endTime,
          now: clock(),
          timeZone: context.timeZone,
          earlier,
          rules: findThemeRules(context, topic),
          readThemes: await loadThemeReader(context),
        };
        await raise(explain(detection, circumstances));
        watch.alerted = endTime;
        await lease.save(watch);
      }
      const suspicion =
        watch.suspicion ?? (rules.negative ? suspectTurn(series, watch) : undefined);
      return { ...watch, suspicion };
    },
  );
}

function loadPostsBefore({ store }: Context, source: Source, time: number): Promise<Result[]> {
  const filter = { topic: source.topic, source: source.name, to: iso(time) };
  const posts = store.results.list(filter, { pageSize: EARLIER_POSTS });
  return collect(take(keepRelevant(take(posts, MAX_POSTS_READ)), EARLIER_POSTS));
}

async function* keepRelevant(posts: AsyncIterable<Result>): AsyncIterable<Result> {
  for await (const post of posts) if (isRelevant(post)) yield post;
}
