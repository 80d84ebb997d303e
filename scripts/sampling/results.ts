// What runs of the simulation have measured.
import type { Alert } from '../../src/domain/alert.ts';
import type { Reading } from './readings.ts';
import type { Bill } from './simulation.ts';
import { sum } from './statistics.ts';

export const SCENARIOS = ['quiet', 'wandering', 'bursts', 'outage', 'turn', 'crashes'] as const;
export type Scenario = (typeof SCENARIOS)[number];

export interface Detection {
  start: number;
  /** Infinite if no alert gave the negative share while the incident lasted. */
  minutes: number;
  alert?: Alert;
}

export interface Findings {
  /** One for each topic and day. */
  days: Reading[];
  hours: Reading[];
  detections: Detection[];
  /** Those raised in `daysWatched`, which counts each topic's, and only in scenarios without an incident. */
  alerts: (Alert & { isFalse: boolean })[];
  daysWatched: number;
  bills: (Bill & { budget: number })[];
  crashes: number;
}

export type Results = Record<Scenario, Findings>;

const mergeFindings = (parts: readonly Findings[]): Findings => ({
  days: parts.flatMap(({ days }) => days),
  hours: parts.flatMap(({ hours }) => hours),
  detections: parts.flatMap(({ detections }) => detections),
  alerts: parts.flatMap(({ alerts }) => alerts),
  bills: parts.flatMap(({ bills }) => bills),
  daysWatched: sum(parts.map(({ daysWatched }) => daysWatched)),
  crashes: sum(parts.map(({ crashes }) => crashes)),
});

export const mergeResults = (runs: readonly Results[]): Results =>
  Object.fromEntries(
    SCENARIOS.map((name) => [name, mergeFindings(runs.map((run) => run[name]))]),
  ) as Results;

export const createResults = (): Results => mergeResults([]);
