import type { Store } from '../domain/ports/store.ts';
import { alerts } from './stores/alerts.ts';
import { backlog } from './stores/backlog.ts';
import { days } from './stores/days.ts';
import { deadLetters } from './stores/dead-letters.ts';
import { dirtyHours } from './stores/dirty-hours.ts';
import { documents } from './stores/documents.ts';
import { gaps } from './stores/gaps.ts';
import { outbox } from './stores/outbox.ts';
import { parts } from './stores/parts.ts';
import { results } from './stores/results.ts';
import { rollups } from './stores/rollups.ts';
import { tombstones } from './stores/tombstones.ts';
import { volumes } from './stores/volumes.ts';
import type { OpenTable } from './table/table.ts';

export function tableStore(open: OpenTable): Store {
  const state = open('state');
  return {
    results: results(open('results'), days(state)),
    tombstones: tombstones(open('tombstones')),
    rollups: rollups(open('rollups')),
    parts: parts(open('parts')),
    volumes: volumes(documents(state, 'volume')),
    dirtyHours: dirtyHours(state),
    backlog: backlog(open('backlog')),
    outbox: outbox(open('outbox')),
    deadLetters: deadLetters(open('deadletters')),
    gaps: gaps(open('gaps')),
    alerts: alerts(open('alerts')),
    detectors: documents(state, 'watch'),
    cursors: documents(state, 'cursor'),
    feeds: documents(state, 'feed'),
    checkpoints: documents(state, 'checkpoint'),
    spending: documents(state, 'spending'),
    health: documents(state, 'trouble'),
    imports: documents(state, 'import'),
    jobs: documents(state, 'job'),
  };
}
