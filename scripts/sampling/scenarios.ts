// One seeded run of each scenario, and what it measures.
import type { Alert } from '../../src/domain/alert.ts';
import { ceilTo, DAY, HOUR, MINUTE } from '../../src/util/time.ts';
import { drawInteger, drawsFor } from './draws.ts';
import type { Mood } from './moods.ts';
import { readLastDay } from './readings.ts';
import { createResults, type Findings, type Results, type Scenario } from './results.ts';
import { type Simulation, startSimulation } from './simulation.ts';
import { addIncident, INCIDENTS, type IncidentKind, type Topic } from './topic.ts';
import { givesShare, isFalse } from './verdicts.ts';
import { createWorld, type Plan, type World } from './world.ts';

/** Until then, the first poll's reading of the past still bears on the budget. */
const WARM_UP = DAY / 2;
const INCIDENTS_A_DAY = 5;
const CRASH_CHANCE = 0.01;

/** Runs each scenario once. Incidents branch off the quiet run, so they bring it with them. */
export async function runScenarios(plan: Plan, scenarios: readonly Scenario[]): Promise<Results> {
  const results = createResults();
  const kinds = scenarios.filter((name) => name === 'outage' || name === 'turn');
  if (scenarios.includes('quiet') || kinds.length > 0) {
    await follow(plan, 'steady', results.quiet, (world) =>
      planIncidents(plan, world, kinds, results),
    );
  }
  if (scenarios.includes('wandering')) await follow(plan, 'wandering', results.wandering);
  if (scenarios.includes('bursts')) await follow(plan, 'bursty', results.bursts);
  if (scenarios.includes('crashes')) await crash(plan, results.crashes);
  return results;
}

/** Something to do when a run reaches a time. */
interface Stop {
  at: number;
  visit(simulation: Simulation): Promise<void>;
}

async function follow(
  plan: Plan,
  mood: Mood,
  findings: Findings,
  planStops?: (world: World) => Stop[],
): Promise<void> {
  const world = createWorld(plan, mood);
  const stops = [...planReadings(plan, world, findings), ...(planStops?.(world) ?? [])];
  const simulation = await startSimulation({ ...world, env: plan.env });
  try {
    for (const { at, visit } of stops.sort((a, b) => a.at - b.at)) {
      await simulation.runUntil(at);
      await visit(simulation);
    }
  } finally {
    await simulation.close();
  }

  recordBills(simulation, findings);
  findings.daysWatched += plan.topics * (WARM_UP / DAY + plan.days);
  for (const alert of simulation.alerts) {
    const topic = world.topics.find(({ name }) => name === alert.topic);
    findings.alerts.push({
      ...alert,
      isFalse: !!topic && isFalse(alert, topic, mood, world.start),
    });
  }
}

/** The owner looks once a day, at any minute from the hour's second poll on. */
function planReadings(plan: Plan, { start, topics }: World, findings: Findings): Stop[] {
  const random = drawsFor(plan.seed, start, 'readings');
  return Array.from({ length: plan.days }, (_, day) => {
    const at = start + WARM_UP + (day + 1) * DAY + (6 + drawInteger(random, 54)) * MINUTE;
    return { at, visit: (simulation) => recordReadings(simulation, topics, at, findings) };
  });
}

/** Each day's first incident of a kind starts in the 45 minutes before midnight UTC, when the budget is lowest. */
function planIncidents(
  plan: Plan,
  { start, topics }: World,
  kinds: IncidentKind[],
  results: Results,
): Stop[] {
  return kinds.flatMap((kind) => {
    const random = drawsFor(plan.seed, start, kind);
    return Array.from({ length: plan.days * INCIDENTS_A_DAY }, (_, number): Stop => {
      const from = start + WARM_UP + Math.floor(number / INCIDENTS_A_DAY) * DAY;
      const at =
        number % INCIDENTS_A_DAY === 0
          ? ceilTo(DAY, from + HOUR) - (1 + drawInteger(random, 45)) * MINUTE
          : from + drawInteger(random, DAY / MINUTE) * MINUTE;
      const topic = topics[drawInteger(random, topics.length)] as Topic;
      const incident = {
        kind,
        topic,
        start: at,
        isReadAfter: number % INCIDENTS_A_DAY === 1 && at >= start + DAY,
      };
      return { at, visit: (simulation) => runIncident(simulation, incident, results[kind]) };
    });
  });
}

interface Incident {
  kind: IncidentKind;
  topic: Topic;
  start: number;
  /** The run goes on past the alert, to see what the day looks like afterwards. */
  isReadAfter: boolean;
}

async function runIncident(
  trunk: Simulation,
  incident: Incident,
  findings: Findings,
): Promise<void> {
  const { kind, start } = incident;
  const end = start + INCIDENTS[kind].duration;
  const topic = addIncident(incident.topic, kind, start);
  const branch = await trunk.branch(
    trunk.topics.map((each) => (each === incident.topic ? topic : each)),
  );
  const findAlert = (): Alert | undefined =>
    branch.alerts.find(
      (alert) => alert.topic === topic.name && Date.parse(alert.to) > start && givesShare(alert),
    );
  try {
    await branch.runUntil(end, () => findAlert() !== undefined);
    const alert = findAlert();
    const minutes = alert ? (Date.parse(alert.at) - start) / MINUTE : Infinity;
    findings.detections.push({ start, minutes, alert });

    if (incident.isReadAfter) {
      const at = ceilTo(HOUR, end) + 20 * MINUTE;
      await branch.runUntil(at);
      await recordReadings(branch, [topic], at, findings);
    }
  } finally {
    await branch.close();
  }
  recordBills(branch, findings);
}

/** Starts at a midnight, so that each day has all its hours in which to overspend. */
async function crash(plan: Plan, findings: Findings): Promise<void> {
  const world = createWorld(plan, 'steady');
  const start = ceilTo(DAY, world.start);
  const random = drawsFor(plan.seed, world.start, 'crashes');
  const shouldCrash = (): boolean => random() < CRASH_CHANCE;
  const simulation = await startSimulation({ ...world, start, env: plan.env, shouldCrash });
  await simulation.runUntil(start + plan.days * DAY).finally(simulation.close);
  recordBills(simulation, findings);
  findings.crashes += simulation.countCrashes();
}

async function recordReadings(
  simulation: Simulation,
  topics: Topic[],
  now: number,
  findings: Findings,
): Promise<void> {
  for (const topic of topics) {
    const { day, hours } = await readLastDay(simulation, topic, now);
    findings.days.push(day);
    findings.hours.push(...hours);
  }
}

function recordBills({ bills, budget }: Simulation, findings: Findings): void {
  for (const bill of bills.values()) findings.bills.push({ ...bill, budget });
}
