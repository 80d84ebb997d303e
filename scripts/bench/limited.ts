// The same, with Text Analytics enforcing a rate that the app is not told.
import { ratio } from './measure.ts';
import { withRig } from './rig.ts';

const REQUESTS_A_SECOND = 20;

await withRig(
  { delayMs: 100, rate: { requests: REQUESTS_A_SECOND } },
  async ({ drain, language: { counters } }) => {
    const { postsPerSecond, unscored } = await drain(10_000);
    ratio(
      'Under a rate limit, posts stored ÷ posts allowed',
      postsPerSecond / (10 * REQUESTS_A_SECOND),
      { least: 0.9 },
    );
    ratio('Under a rate limit, share of requests refused', counters.refused / counters.requests, {
      most: 0.05,
    });
    ratio('Under a rate limit, posts left unscored', unscored, { most: 0 });
  },
);
