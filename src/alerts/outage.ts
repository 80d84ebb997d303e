import type { Source } from '../domain/ports/source.ts';
import type { SourceName } from '../domain/post.ts';
import type { OpenProblem } from '../queries/problems.ts';

/** What keeps Moodwire from seeing. One cause at one source is one outage, however it fails from minute to minute. */
export interface Fault {
  /** Absent when it is scoring that fails. */
  source?: SourceName;
  cause: 'budget' | 'query' | 'failure';
  /** The topics that it has held up. A refused query is an outage of one topic alone. */
  topics: string[];
}

interface Course {
  since: string;
  told?: boolean;
  clearSince?: string;
}

export type Outage = Fault & Course;

/** Problems that format 1 stored have no `kind`. */
const KINDS_BY_CODE: Record<string, OpenProblem['kind']> = {
  'twitter-budget': 'budget',
  'twitter-bad-query': 'query',
};

export function classifyProblem({ code, kind, source, topic }: OpenProblem): Fault {
  const cause = kind ?? KINDS_BY_CODE[code] ?? 'failure';
  return { source, cause, topics: topic ? [topic] : [] };
}

/** Tells outages apart, and goes into their alerts' ids. */
export function identifyOutage({ source, cause, topics }: Fault): string {
  const scope = cause === 'query' ? topics : [];
  return [source ?? 'scoring', ...scope, cause].join('-');
}

/** Reads the job's state. An earlier version stored only each outage's course, under its identity. */
export function readOutages(state: unknown, sources: readonly Source[]): Outage[] {
  if (Array.isArray(state)) return state;
  const courses = (state ?? {}) as Record<string, Course | undefined>;
  return listPossibleFaults(sources).flatMap((fault) => {
    const course = courses[identifyOutage(fault)];
    return course ? [{ ...fault, ...course }] : [];
  });
}

function listPossibleFaults(sources: readonly Source[]): Fault[] {
  const faults = sources.map(
    ({ name, topic }): Fault => ({ source: name, cause: 'query', topics: [topic] }),
  );
  for (const source of [undefined, ...new Set(sources.map(({ name }) => name))]) {
    const topics = sources.filter(({ name }) => name === source).map(({ topic }) => topic);
    faults.push({ source, cause: 'budget', topics }, { source, cause: 'failure', topics });
  }
  return faults;
}
