import type { Context, Run } from '../../domain/context.ts';
import type { Page } from '../../domain/ports/source.ts';
import type { PollState } from '../../domain/ports/store.ts';
import { earlierTime, iso, laterTime } from '../../util/time.ts';
import type { Lease } from '../limits/lease.ts';
import { saveVolumes } from '../rollups/volumes.ts';
import { limitFlood } from './flood.ts';
import type { PollReport } from './poll-source.ts';
import { publishOrPark } from './publish.ts';

/** Gives a function that makes one of a poll's pages safe, moves the cursor past it, and adds it to the report. */
export function createPageSaver(
  context: Context,
  lease: Lease<PollState>,
  run: Run,
  report: PollReport,
): (page: Page) => Promise<void> {
  const { source } = report;
  const of = { topic: source.topic, source: source.name };
  let { earliest, latest, intake } = lease.value;
  // A post that is delivered months late does not mean that those months were followed.
  const isLookingBack = !lease.value.lastGoodPoll || Boolean(lease.value.owed?.length);

  return async (read) => {
    let page = { ...read, posts: read.posts.filter((post) => !source.excludes?.(post)) };
    if (source.limitsFloods) ({ page, intake } = limitFlood(page, intake));

    const now = iso(context.clock());
    for (const createdAt of listPostTimes(page)) {
      if (isLookingBack) earliest = earlierTime(earliest ?? createdAt, createdAt);
      latest = laterTime(latest ?? '', earlierTime(createdAt, now));
    }
    const problem = await publishOrPark(context, page.posts, run);
    await context.store.gaps.add((page.gaps ?? []).map((gap) => ({ ...gap, ...of })));
    await saveVolumes(context, of, page.volumes ?? []);

    const { cursor, through, owed, size } = page;
    const reached = { cursor, through, owed, size };
    // Saved once the posts are safe: a crash here repeats a page and never skips one. An empty page is free to repeat.
    if (read.posts.length > 0 || page.volumes)
      await lease.save({ ...reached, earliest, latest, intake });
    report.reached = reached;
    report.posts += page.posts.length;
    if (problem) Object.assign(report, { problem, blocked: true });
  };
}

/** When the posts that a page holds, or has counted, were made. */
const listPostTimes = ({ posts, volumes = [] }: Page): string[] => [
  ...posts.map(({ createdAt }) => createdAt),
  ...volumes.flatMap(({ start, volume }) => (volume ? start : [])),
];
