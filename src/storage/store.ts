import type { Store } from '../pipeline/store.ts';
import { alerts } from './alerts.ts';
import { backlog } from './backlog.ts';
import { days } from './days.ts';
import { deadLetters } from './dead-letters.ts';
import { documents } from './documents.ts';
import { gaps } from './gaps.ts';
import { marks } from './marks.ts';
import { outbox } from './outbox.ts';
import { results } from './results.ts';
import { rollups } from './rollups.ts';
import type { OpenTable } from './table.ts';
import { tombstones } from './tombstones.ts';

export function tableStore(open: OpenTable): Store {
  const state = open('state');
  return {
    results: results(open('results'), days(state)),
    tombstones: tombstones(open('tombstones')),
    rollups: rollups(open('rollups')),
    marks: marks(state),
    backlog: backlog(open('backlog')),
    outbox: outbox(open('outbox')),
    deadLetters: deadLetters(open('deadletters')),
    gaps: gaps(open('gaps')),
    alerts: alerts(open('alerts')),
    watches: documents(state, 'watch'),
    cursors: documents(state, 'cursor'),
    checkpoints: documents(state, 'checkpoint'),
    spending: documents(state, 'spending'),
    troubles: documents(state, 'trouble'),
    imports: documents(state, 'import'),
    jobs: documents(state, 'job'),
  };
}
