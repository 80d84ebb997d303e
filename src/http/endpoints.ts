import { z } from 'zod';
import type { App } from '../app/app.ts';
import { AlertView, loadAlertViews } from '../queries/alerts.ts';
import { CompareInput, Comparison, loadComparison, parseCompareQuery } from '../queries/compare.ts';
import { enumParameter, FilterInput, parseFilter, parseInput } from '../queries/filter.ts';
import { loadPosts, PostsPage } from '../queries/posts.ts';
import { loadStatus, Status } from '../queries/status.ts';
import { loadSummary, Summary } from '../queries/summary.ts';
import { loadTopics, TopicView } from '../queries/topics.ts';
import { SOURCE_LABELS } from '../sources/registry.ts';
import { collect, take } from '../util/iterate.ts';
import { downloadBounded, type ExportLimits } from './bounded-download.ts';
import { download } from './download.ts';

const MAX_POSTS = 1000;

/** What differs between the hosts. */
export interface HostOptions {
  /** Without limits, an export is streamed. */
  exportLimits?: ExportLimits;
}

export interface Endpoint {
  summary: string;
  query?: z.ZodObject;
  /** Absent for a download. */
  reply?: z.ZodType;
  answer(app: App, query: Record<string, string>, host?: HostOptions): Promise<unknown>;
}

const LIMIT_HINT = `must be a whole number from 1 to ${MAX_POSTS}`;
const PagingInput = z.object({
  limit: z.coerce
    .number(LIMIT_HINT)
    .int(LIMIT_HINT)
    .min(1, LIMIT_HINT)
    .max(MAX_POSTS, LIMIT_HINT)
    .default(50),
  cursor: z.string().optional().describe('from the page before'),
});
const FormatInput = z.object({ format: enumParameter(['csv', 'jsonl']).default('csv') });

/** The routes under `/api/` that need the key. The OpenAPI description and the MCP tools are made from this list. */
export const ENDPOINTS: Record<string, Endpoint> = {
  topics: {
    summary: 'The topics, configured or imported',
    reply: z.object({
      topics: z.array(TopicView),
      sourceLabels: z.record(z.string(), z.string()).describe('What people call each service'),
    }),
    answer: async (app) => ({ topics: await loadTopics(app), sourceLabels: SOURCE_LABELS }),
  },
  summary: {
    summary: 'Counts, a series, and what people praise and complain about, in whole hours',
    query: FilterInput,
    reply: Summary,
    answer: (app, query) => loadSummary(app, parseFilter(query)),
  },
  compare: {
    summary: 'Topics side by side: share of voice, mood over time, and themes',
    query: CompareInput,
    reply: Comparison,
    answer: (app, query) => loadComparison(app, parseCompareQuery(query)),
  },
  posts: {
    summary: 'A page of posts',
    query: FilterInput.extend(PagingInput.shape),
    reply: PostsPage,
    answer: (app, query) => loadPosts(app, parseFilter(query), parseInput(PagingInput, query)),
  },
  export: {
    summary: 'Every post that passes the filters, as a download',
    query: FilterInput.extend(FormatInput.shape),
    answer(app, query, { exportLimits } = {}) {
      const filter = parseFilter(query);
      const { format } = parseInput(FormatInput, query);
      return exportLimits
        ? downloadBounded(app, filter, format, exportLimits)
        : download(app, filter, format);
    },
  },
  alerts: {
    summary: 'Alerts, newest first',
    query: FilterInput.pick({ topic: true, from: true, to: true }).extend({
      limit: PagingInput.shape.limit,
    }),
    reply: z.object({ alerts: z.array(AlertView) }),
    async answer(app, query) {
      const alerts = take(
        app.store.alerts.list(parseFilter(query)),
        parseInput(PagingInput, query).limit,
      );
      return {
        alerts: await loadAlertViews(app, await collect(alerts), app.settings.alerts.dashboard),
      };
    },
  },
  status: { summary: 'Health, lag and spending', reply: Status, answer: (app) => loadStatus(app) },
};
