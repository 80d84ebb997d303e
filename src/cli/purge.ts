import { Command } from 'commander';
import { z } from 'zod';
import { type Purged, purge as purgePosts } from '../pipeline/deletion/purge.ts';
import { FilterInput, parseInput, timeParameter, topicParameter } from '../queries/filter.ts';
import { pluralize } from '../util/wording.ts';
import { print, printErr } from './print.ts';
import { withApp } from './session.ts';

// An unset shell variable must not widen a purge.
const given = z.string().min(1, 'must not be empty').optional();
const PurgeInput = z.object({
  topic: topicParameter,
  before: timeParameter.optional(),
  id: given,
  author: given,
  source: FilterInput.shape.source,
});

export const purge = new Command('purge')
  .description('remove stored posts: those that meet all that is given')
  .requiredOption('--topic <name>', 'of this topic')
  .option('--before <date>', 'created before this date or time (UTC)')
  .option('--id <id>', 'with this postId')
  .option('--author <id>', 'with this authorId')
  .option('--source <name>', 'from this source; needed when --id or --author matches on several')
  .option('--yes', 'do it; otherwise it only says what it would remove')
  .action(({ yes, ...input }: { yes?: boolean }) => {
    const choice = parseInput(PurgeInput, input, '--');
    return withApp(async (app, embedded) => {
      const topics = await app.store.results.topics();
      if (!topics.includes(choice.topic))
        printErr(
          `No posts were ever stored under that topic. There are: ${topics.join(', ') || 'none'}.`,
        );
      const run = { stop: new AbortController().signal };
      const what = describePurged(await purgePosts(app, run, choice, !yes), choice.topic);
      await print([yes ? `Removed ${what}.\n` : `Would remove ${what}. Give --yes to do it.\n`]);
      if (yes) await embedded?.erase();
    });
  });

function describePurged({ posts, deadLetters, counts }: Purged, topic: string): string {
  const removed = `${pluralize(posts, 'post')} and ${pluralize(deadLetters, 'dead letter')} from ${topic}`;
  if (counts === 0) return removed;
  return `${removed}, and the counts that are left of ${pluralize(counts, 'older post')}`;
}
