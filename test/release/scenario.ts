// The services that a release met when it wrote its fixture, and that today's code meets when it opens that fixture.
import { startReceiver } from '../support/alert-receiver.ts';
import { startHub } from '../support/hub-server.ts';
import { startLanguage } from '../support/language-server.ts';
import { startMastodon } from '../support/mastodon-server.ts';
import { startX, X_BEARER } from '../support/x-server.ts';

export const MINUTE = 60_000;
export const START = Date.parse('2026-12-21T12:00:00.000Z');

/** Stands for the Mastodon server's address in a fixture, since its port differs from run to run. */
export const MASTODON_PLACEHOLDER = 'http://mastodon.invalid';

const RANGE = 'topic=azure&from=2026-12-20&to=2026-12-21T12:00Z';
export const ROUTES = ['topics', `summary?${RANGE}`, `posts?${RANGE}&limit=5`, 'alerts'];

export async function startScenario() {
  let shift = START - Date.now();
  const clock = () => Date.now() + shift;
  const [x, mastodon, language, hub, receiver] = await Promise.all([
    startX({ clock }),
    startMastodon({ clock }),
    startLanguage(),
    startHub({ clock }),
    startReceiver(),
  ]);

  const addToX = (count, text, last, apart) =>
    Array.from({ length: count }, (_, n) =>
      x.add({ text: `#Azure ${text} ${n}`, at: last - n * apart }),
    );
  const ids = {
    calm: addToX(60, 'is good “today” 😀', START - 30 * MINUTE, 30 * MINUTE),
    outage: addToX(25, 'portal is bad', START - 2 * MINUTE, 20_000),
    later: addToX(30, 'login is still bad', START + 8 * MINUTE, 15_000),
  };
  for (let n = 1; n <= 3; n++)
    mastodon.add({ text: `#azure toot ${n}`, at: START - n * 25 * MINUTE });

  return {
    x,
    mastodon,
    language,
    hub,
    receiver,
    ids,
    settings: {
      DATA_SOURCE: 'twitter,mastodon',
      TWITTER_QUERY: '#Azure',
      TWITTER_BEARER_TOKEN: X_BEARER.bearerToken,
      TWITTER_API_URL: x.url,
      TWITTER_LOOKBACK_HOURS: '48',
      MASTODON_TAGS: 'azure',
      MASTODON_SERVER: mastodon.url,
      LANGUAGE_ENDPOINT: language.url,
      LANGUAGE_KEY: language.key,
      ALERT_SLACK_URL: receiver.settings.ALERT_SLACK_URL,
      MOODWIRE_URL: 'https://mood.example',
      MOODWIRE_DATA: '.',
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${new URL('../support/shifted-clock.mjs', import.meta.url)}`,
    },
    /** Sets the services' clock, and gives the setting that makes a command agree with it. */
    at(time) {
      shift = time - Date.now();
      return { CLOCK_SHIFT_MS: String(shift) };
    },
    close: () =>
      Promise.all([x, mastodon, language, hub, receiver].map((server) => server.close())),
  };
}

/** What the commands and routes say of a store. Nothing is polled or scored meanwhile. */
export async function readEverything(user, clock) {
  const status = JSON.parse((await user.run(['status', '--json'], clock)).stdout);
  const results = (await user.run(['results', '--format', 'jsonl', '--topic', 'azure'], clock))
    .stdout;
  const service = await user.start({
    ...clock,
    DATA_SOURCE: 'test',
    LANGUAGE_DAILY_RECORDS: '0',
    ALERT_SLACK_URL: '',
  });
  const routes = {};
  for (const route of ROUTES)
    routes[route] = await (await fetch(`${service.url}/api/${route}`)).json();
  await service.stop();

  const { topics, gaps, unscored, waiting, deadLetters, spending } = status;
  return {
    results: results.trim().split('\n').map(JSON.parse),
    status: {
      topics: topics.map(({ lagSeconds: _, ...rest }) => rest),
      gaps,
      unscored,
      waiting,
      deadLetters,
      spending,
    },
    topic: routes.topics.topics.find(({ name }) => name === 'azure'),
    summary: routes[ROUTES[1]],
    posts: routes[ROUTES[2]],
    alerts: routes.alerts.alerts.filter(({ source }) => source === 'twitter'),
  };
}
