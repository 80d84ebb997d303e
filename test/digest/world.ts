import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAlertTasks } from '../../src/alerts/tasks.ts';
import { createChannel } from '../../src/app/plugins.ts';
import { buildDigest, chooseTopics } from '../../src/digest/build.ts';
import { createDigestTask } from '../../src/digest/task.ts';
import { analyze } from '../../src/pipeline/score/analyze.ts';
import { upkeep } from '../../src/pipeline/upkeep.ts';
import { parseSettings } from '../../src/settings/settings.ts';
import { DAY, iso } from '../../src/util/time.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, countingScorer, NOON, never, post, scored } from '../support/parts.ts';

/** `routes` gives each topic's `alerts.channels`. */
export function settingsOf(env, routes = { azure: undefined }) {
  const folder = mkdtempSync(join(tmpdir(), 'moodwire-digest-'));
  const topics = Object.entries(routes).map(([name, channels]) => ({
    name,
    keywords: [name],
    alerts: { channels },
  }));
  try {
    writeFileSync(join(folder, 'topics.json'), JSON.stringify({ topics }));
    return parseSettings(env, { folder, host: 'cli' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

let postCount = 0;

/** One process, whose topics have been followed on X for a long time. */
export async function instance(
  env = {},
  { routes = undefined, tables = memoryTables(), now = NOON, channels = undefined } = {},
) {
  const settings = settingsOf(env, routes);
  channels ??= settings.alerts.channels.map((channel) => createChannel(channel, Date.now));
  const judge = ({ text }) =>
    scored({ sentiment: text.includes('broken') ? 'negative' : 'positive' });
  const context = contextOn(tables, {
    settings,
    channels,
    scorer: countingScorer(judge),
    timeZone: settings.alerts.timeZone,
    sources: settings.topics.map(({ name }) => ({ topic: name, name: 'twitter' })),
    tasks: [...createAlertTasks(settings.alerts, channels), createDigestTask(settings, channels)],
  });
  context.now = now;

  const cursor = (patch, topic = 'azure') =>
    context.store.cursors.update(`${topic}_twitter`, (state) => ({ ...state, ...patch }));
  for (const { name } of settings.topics) await cursor({ firstPoll: iso(now - 9 * DAY) }, name);
  return {
    context,
    cursor,
    /** Stores posts, spread evenly over a span. */
    add: (from, length, count, negative, overrides = {}) =>
      analyze(
        context,
        Array.from({ length: count }, (_, n) => {
          const isSour = Math.floor((n + 1) * negative) > Math.floor(n * negative);
          const text = `${isSour ? 'The login page is broken' : 'I love the new portal'}, says number ${++postCount}`;
          const createdAt = iso(from + (n * length) / count);
          return post(postCount, {
            createdAt,
            text,
            url: `https://x.example/${postCount}`,
            ...overrides,
          });
        }),
      ),
    upkeepAt(time = context.now) {
      context.now = typeof time === 'string' ? Date.parse(time) : time;
      return upkeep(context, { stop: never });
    },
    async lastDay() {
      await upkeep(context, { stop: never });
      const span = { from: iso(NOON - DAY), to: iso(NOON) };
      return buildDigest(context, span, await chooseTopics(context, span));
    },
  };
}

/** A channel that remembers what it took. */
export function recorder(name) {
  const channel = {
    name: `alert-${name}`,
    account: name,
    isDown: false,
    alerts: [],
    attempts: [],
    digests: [],
    send: async (alert) => void channel.alerts.push(alert),
    async sendDigest(digest) {
      channel.attempts.push(digest);
      if (channel.isDown) throw new Error('down');
      channel.digests.push(digest);
    },
    spans: () => channel.digests.map(({ from, to }) => `${from.slice(5, 13)} ${to.slice(5, 13)}`),
  };
  return channel;
}
