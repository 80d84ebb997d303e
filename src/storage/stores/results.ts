import type { Change, Results } from '../../domain/ports/store.ts';
import { identifyPost } from '../../domain/post.ts';
import { supersedes, toPostRef } from '../../domain/result.ts';
import { loadExtractor } from '../../themes/phrases/load.ts';
import { inParallel } from '../../util/iterate.ts';
import { AT_ONCE, removeAll, splitIntoTransactions, writeGroup } from '../table/batches.ts';
import { lookUp } from '../table/lookup.ts';
import { Conflict, type Put, RejectedWrite, type Table } from '../table/table.ts';
import type { Days } from './days.ts';
import { buildPostKey } from './keys.ts';
import { listResults } from './result-list.ts';
import { fromRow, toRow } from './result-row.ts';

type SaveOutcome = Awaited<ReturnType<Results['save']>>;
type PendingWrite = Put & { change: Change };

/** Finds the phrases of the posts that themes count, once, so that no recount has to. */
async function toPendingWrites(changes: readonly Change[]): Promise<PendingWrite[]> {
  const isCounted = ({ result }: Change): boolean =>
    result.sentiment === 'negative' || result.sentiment === 'positive';
  const extract = changes.some(isCounted) ? await loadExtractor() : undefined;
  return changes.map((change) =>
    toPendingWrite(change, isCounted(change) ? extract?.(change.result) : undefined),
  );
}

function toPendingWrite(change: Change, phrases?: string[]): PendingWrite {
  const row = toRow(change.result, phrases);
  const etag = change.etag;
  return etag === undefined
    ? { kind: 'create', row, change }
    : { kind: 'replace', row, etag, change };
}

export function results(table: Table, days: Days): Results {
  const find: Results['find'] = async (posts) => {
    const found = (await lookUp(table, posts.map(buildPostKey))).map(fromRow);
    return new Map(found.map((result) => [identifyPost(toPostRef(result)), result]));
  };

  async function write(group: PendingWrite[], outcome: SaveOutcome, conflicts = 0): Promise<void> {
    if (group.length === 0) return;
    try {
      await writeGroup(table, group);
      outcome.saved.push(...group.map(({ change }) => change.result));
    } catch (error) {
      if (error instanceof Conflict && conflicts < 10)
        return write(await keepStillWanted(group), outcome, conflicts + 1);
      if (!(error instanceof RejectedWrite)) throw error;
      if (group.length > 1) return inParallel(group, AT_ONCE, (one) => write([one], outcome));
      outcome.refused.push(
        ...group.map(({ change }) => ({ result: change.result, reason: error.message })),
      );
    }
  }

  /** After losing a race: the writes that still improve on what is stored. A row removed meanwhile stays removed. */
  async function keepStillWanted(group: PendingWrite[]): Promise<PendingWrite[]> {
    const stored = await find(group.map(({ change }) => toPostRef(change.result)));
    const stillWanted = group.flatMap(({ change: { result, etag } }) => {
      const winner = stored.get(identifyPost(toPostRef(result)));
      const wanted = winner ? supersedes(result, winner) : etag === undefined;
      return wanted ? [{ result, etag: winner?.etag }] : [];
    });
    return toPendingWrites(stillWanted);
  }

  return {
    find,
    list: (filter, paging) => listResults(table, days, filter, paging),
    remove: (posts) => removeAll(table, posts.map(buildPostKey)),
    topics: async () => [...new Set((await days.list()).map(({ topic }) => topic))],
    async save(changes) {
      const writes = await toPendingWrites(changes);
      const outcome: SaveOutcome = { saved: [], refused: [] };
      // Before the rows, so that no row is ever in a partition that listing passes over.
      await days.add(writes.map(({ row }) => row.partitionKey));
      await inParallel(splitIntoTransactions(writes), AT_ONCE, (group) => write(group, outcome));
      return outcome;
    },
  };
}
