// Builds the sources, scorer and channels that the settings call for.
import { type Channel, toStoredName } from '../channels/define.ts';
import { CHANNELS } from '../channels/registry.ts';
import type { UpkeepTask } from '../domain/context.ts';
import type { Budget } from '../domain/ports/budget.ts';
import type { Scorer } from '../domain/ports/scorer.ts';
import type { Source } from '../domain/ports/source.ts';
import type { ScorerDeps } from '../scorers/define.ts';
import { SCORERS } from '../scorers/registry.ts';
import { findPlugin, type Plugin } from '../settings/define.ts';
import type { PluginSettings, Settings, Subscription } from '../settings/types.ts';
import type { SourceDeps, SourcePlugin } from '../sources/define.ts';
import { createDemoSources } from '../sources/demo/index.ts';
import { createExclusion } from '../sources/exclusions.ts';
import { SOURCES } from '../sources/registry.ts';
import type { Clock } from '../util/time.ts';
import { createBlockedChannel, createBlockedScorer, createBlockedSource } from './blocked.ts';

const findBudget = ({ budgets }: Settings, { meter }: Plugin): Budget | undefined =>
  budgets.find(({ key }) => key === meter?.key);

export const findScorerBudget = (settings: Settings): Budget | undefined =>
  findBudget(settings, findPlugin(SCORERS, settings.scorer.name));

/** The budgets of the services that are in use. */
export function listActiveBudgets(settings: Settings): Budget[] {
  const sources = SOURCES.filter((plugin) => listWorking(settings, plugin).length > 0);
  const plugins = [...sources, findPlugin(SCORERS, settings.scorer.name)];
  return plugins.flatMap((plugin) => findBudget(settings, plugin) ?? []);
}

const listWorking = ({ subscriptions }: Settings, { name }: SourcePlugin): Subscription[] =>
  subscriptions.filter(({ source, problem }) => source === name && !problem);

/** In the order of the subscriptions. */
export async function createSources(settings: Settings, deps: SourceDeps): Promise<Source[]> {
  const created: Source[] = [];
  for (const plugin of SOURCES) {
    const subscriptions = listWorking(settings, plugin);
    if (subscriptions.length === 0) continue;
    const budget = findBudget(settings, plugin);
    created.push(...(await plugin.create(subscriptions, { ...deps, budget })));
  }

  const paid = findScorerBudget(settings) !== undefined;
  return settings.subscriptions.flatMap((subscription) => {
    const { source, topic, problem } = subscription;
    if (problem) return createBlockedSource(subscription, problem);
    if (source === 'test') return createDemoSources(subscription, { paid, clock: deps.clock });
    const excludes = createExclusion(settings.topics.find(({ name }) => name === topic) ?? {});
    return created
      .filter((one) => one.name === source && one.topic === topic)
      .map((one) => ({ ...one, excludes }));
  });
}

export async function createSourceTasks(settings: Settings): Promise<UpkeepTask[]> {
  const tasks: UpkeepTask[] = [];
  for (const plugin of SOURCES) {
    const subscriptions = listWorking(settings, plugin);
    if (subscriptions.length === 0 || !plugin.createTasks) continue;
    tasks.push(...(await plugin.createTasks(subscriptions)));
  }
  return tasks;
}

export async function createScorer(settings: PluginSettings, deps: ScorerDeps): Promise<Scorer> {
  const { name, problem } = settings;
  if (problem) return createBlockedScorer(name, problem);
  return findPlugin(SCORERS, name).create(settings, deps);
}

export function createChannel(settings: PluginSettings, clock: Clock): Channel {
  const name = toStoredName(settings.name);
  if (settings.problem) return createBlockedChannel(name, settings.problem);
  return { name, ...findPlugin(CHANNELS, settings.name).create(settings, { clock }) };
}
