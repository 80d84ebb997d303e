import type { Meter } from '../../domain/ports/budget.ts';

export const POST_METER = {
  key: 'posts',
  unit: 'post',
  qualifier: 'from X',
  dollarsEach: 0.005,
  setting: 'TWITTER_DAILY_POSTS',
  problemCode: 'twitter-budget',
} satisfies Meter;
