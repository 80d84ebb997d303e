import { createAllowance } from '../../src/sources/twitter/allowance.ts';
import { createShares } from '../../src/sources/twitter/sampling/shares.ts';
import { twitterSource } from '../../src/sources/twitter/source.ts';
import { X_BEARER } from './x-server.ts';

/** Gives a context its topics on a loopback X, as `{ name: query }`, sharing one budget. */
export function following(
  context,
  x,
  queries = { azure: '#Azure' },
  { daily = 100_000, credentials = X_BEARER, sampling = 'off' } = {},
) {
  const topics = Object.keys(queries);
  const { loadShare, loadDemand } = createShares(context, daily, topics);
  const samples = sampling === 'auto';
  context.sources = topics.map((topic) =>
    twitterSource(
      {
        source: 'twitter',
        topic,
        query: queries[topic],
        language: 'en',
        lookbackHours: 24,
        sampling,
        api: { url: x.url, credentials },
      },
      {
        allowance: createAllowance(
          context,
          { daily, topics, ...(samples && { loadDemand }) },
          topic,
        ),
        ...(samples && { budget: { daily, loadShare: () => loadShare(topic) } }),
        clock: context.clock,
        retentionDays: context.retentionDays,
      },
    ),
  );
  return context;
}

/** Adds posts a second apart, the last at `until`, and returns their ids. */
export const addPosts = (x, count, until, tag = '#Azure') =>
  Array.from({ length: count }, (_, n) =>
    x.add({ text: `${tag} ${until} number ${n}`, at: until - n * 1000 }),
  );
