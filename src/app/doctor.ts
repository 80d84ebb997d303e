import { toPlainName } from '../channels/define.ts';
import { CHANNELS } from '../channels/registry.ts';
import type { Scorer } from '../domain/ports/scorer.ts';
import { cursorKey, type Source, type TopicSize } from '../domain/ports/source.ts';
import { type Problem, ProblemError, toProblem } from '../domain/problem.ts';
import { describeSize } from '../output/size.ts';
import {
  isBackingOff,
  loadHealth,
  recordHealth,
  type Service,
} from '../pipeline/limits/service-health.ts';
import { openPurse } from '../pipeline/score/purse.ts';
import type { AlertView } from '../queries/alerts.ts';
import { SCORERS } from '../scorers/registry.ts';
import { findPlugin } from '../settings/define.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { iso } from '../util/time.ts';
import type { App } from './app.ts';

interface Check {
  name: string;
  /** Throws a `ProblemError` if something is wrong, and may return a remark. */
  run(): Promise<unknown>;
  /** More to say, once the check has passed. */
  listNotes?(): Promise<string[]>;
}

export interface CheckResult {
  name: string;
  remark?: string;
  notes?: string[];
  problem?: Problem;
}

/** Tries every configured service side by side. None of it is billed, but for one count of a topic that has never been polled, and one post for a language model. */
export async function runChecks(app: App, { sendTestAlert = false }): Promise<CheckResult[]> {
  const checks = [
    buildTablesCheck(app),
    ...buildSourceChecks(app),
    ...(await buildHubChecks(app)),
    ...buildScorerChecks(app),
    ...buildChannelChecks(app, sendTestAlert),
  ];
  return Promise.all(checks.map(runCheck));
}

async function runCheck({ name, run, listNotes }: Check): Promise<CheckResult> {
  try {
    const remark = await run();
    const notes = await listNotes?.();
    return { name, remark: typeof remark === 'string' ? remark : undefined, notes };
  } catch (error) {
    return { name, problem: toProblem(error) };
  }
}

const buildTablesCheck = ({ store }: App): Check => ({
  name: 'Tables: read and write',
  run: () => store.jobs.update('doctor', () => ({})),
});

function buildSourceChecks(app: App): Check[] {
  const skipped = app.settings.skipped.map(({ topic, source }) => ({
    name: `Topic ${topic} on ${source}`,
    run: async () => 'skipped, as there are no credentials',
  }));
  const polled = app.sources.map((source) => ({
    name: `Topic ${source.topic} on ${source.name}`,
    run: () => checkSource(app, source),
    listNotes: () => listSizeNotes(app, source),
  }));
  return [...polled, ...skipped];
}

async function checkSource(app: App, source: Source): Promise<unknown> {
  return source.check
    ? checkAndClearHold(app, source, source.check)
    : (source.notice ?? 'nothing to try');
}

/** A spent budget or a storage outage hides the size, and says nothing of the source. */
async function listSizeNotes(app: App, source: Source): Promise<string[]> {
  const size = await loadSize(app, source).catch(() => undefined);
  return size ? describeSize(size) : [];
}

async function loadSize({ store }: App, source: Source): Promise<TopicSize | undefined> {
  if (!source.measure) return undefined;
  return (await store.cursors.get(cursorKey(source)))?.size ?? source.measure();
}

async function buildHubChecks({ settings: { hub }, credential }: App): Promise<Check[]> {
  if (!hub) return [];
  const [{ checkReceiving, checkSending }, { mayTail }] = await Promise.all([
    import('../hub/check.ts'),
    import('../hub/tail.ts'),
  ]);
  return [
    { name: 'Event hub: send', run: () => checkSending(hub, credential) },
    {
      name: 'Event hub: receive',
      run: async () =>
        mayTail(hub)
          ? checkReceiving(hub, credential)
          : 'not tried, as the deployed app holds the only consumer group',
    },
  ];
}

function buildScorerChecks(app: App): Check[] {
  const { scorer } = app;
  const { check } = scorer;
  return check
    ? [
        {
          name: findPlugin(SCORERS, scorer.name).label,
          run: () => checkAndClearHold(app, scorer, () => checkWithinBudget(app, check)),
        },
      ]
    : [];
}

async function checkWithinBudget(app: App, check: NonNullable<Scorer['check']>): Promise<unknown> {
  const purse = app.scorerBudget && openPurse(app, app.scorerBudget, 'new');
  try {
    return await check(purse);
  } finally {
    await purse?.close();
  }
}

function buildChannelChecks(app: App, send: boolean): Check[] {
  const at = iso(app.clock());
  const message = 'This is a test alert from Moodwire.';
  const test: AlertView = {
    id: fingerprint('test', at),
    kind: 'test',
    at,
    from: at,
    to: at,
    message,
    complaints: [],
    posts: [],
    link: `${app.settings.alerts.dashboard}/`,
  };
  if (send && app.channels.length === 0)
    return [{ name: 'Alerts', run: () => Promise.reject(new ProblemError(NO_CHANNEL)) }];
  return app.channels.map((channel) => ({
    name: `Alerts: ${toPlainName(channel)}`,
    run: async () =>
      send
        ? checkAndClearHold(app, channel, () => channel.send(test))
        : 'not tried; give --send-test-alert',
  }));
}

const NO_CHANNEL: Problem = {
  code: 'alert-no-channel',
  message: 'There is nowhere to send an alert.',
  cure: `Set one of ${CHANNELS.map(({ enabledBy }) => enabledBy).join(', ')}.`,
};

/** Keeps to a rate limit, and lifts the hold on a service that turns out to be well. The tables have their own check. */
async function checkAndClearHold(
  app: App,
  service: Service,
  check: () => Promise<unknown>,
): Promise<unknown> {
  const earlierProblem = await loadHealth(app, service).catch(() => undefined);
  if (earlierProblem?.deferred && isBackingOff(app, earlierProblem, { manual: true }))
    throw new ProblemError(earlierProblem);
  const remark = await check();
  if (earlierProblem) await recordHealth(app, service);
  return remark;
}
