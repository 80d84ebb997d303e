import { expect, test } from 'vitest';
import { routeAlert } from '../../src/channels/routing.ts';
import { DAY, iso, MINUTE } from '../../src/util/time.ts';
import { instance, recorder, settingsOf } from '../digest/world.ts';
import { NOON } from '../support/parts.ts';

const routes = { azure: ['slack'], aws: ['teams'], gcp: [], oci: [], ibm: undefined };

test.each([
  [['azure'], 'slack'],
  [['gcp'], ''],
  [['ibm'], 'slack teams discord'],
  [['azure', 'aws', 'gcp'], 'slack teams'],
  [['gcp', 'oci'], 'slack teams discord'],
  [[], 'slack teams discord'],
])('an alert about %j goes to "%s"', (topics, expected) => {
  const channels = ['slack', 'teams', 'discord'].map(recorder);
  const chosen = routeAlert(settingsOf({}, routes).alerts, channels, topics);
  expect(chosen.map(({ account }) => account).join(' ')).toBe(expected);
});

test('an unknown channel is refused, and one that is not set is warned of', () => {
  expect(() => settingsOf({}, { azure: ['slak'] })).toThrow(/unknown channel. There are "slack"/);
  expect(settingsOf({}, { azure: ['email'] }).warnings).toEqual([
    'Topic azure names the channel email, which gets nothing, as SMTP_URL is not set.',
  ]);
});

test('a channel gets only its own topics, with times in the user’s zone', async () => {
  const channels = ['slack', 'teams', 'discord'].map(recorder);
  const env = { DIGEST_SCHEDULE: '0 9 * * *', MOODWIRE_TIMEZONE: 'Europe/Paris' };
  const { add, cursor, upkeepAt } = await instance(env, {
    routes: { azure: ['slack'], aws: ['teams'] },
    channels,
  });
  await cursor({ firstPoll: iso(NOON - 2 * DAY) });
  await add(NOON - 2 * DAY, 2 * DAY, 600, 0.25);
  await upkeepAt();
  await add(NOON, 5 * MINUTE, 100, 0.25);
  await upkeepAt(NOON + 5 * MINUTE);
  await upkeepAt(NOON + DAY);

  const [slack, teams, discord] = channels;
  expect(slack.alerts[0].message).toContain('to 13:05 CET');
  expect(slack.digests).toMatchObject([
    { topics: [{ topic: 'azure', alerts: [{ kind: 'spike' }] }] },
  ]);
  expect(teams.digests).toMatchObject([{ topics: [{ topic: 'aws', alertCount: 0 }] }]);
  expect([teams.alerts, discord.alerts, discord.digests]).toEqual([[], [], []]);
});
