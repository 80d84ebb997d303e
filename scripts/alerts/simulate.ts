// How often the detectors cry wolf, and how soon they see a turn: `npm run chance`.
import { catchesTurn, countFalseAlerts } from './chance.ts';

const [RUNS, MONTHS] = [2000, 24];

const caught = Array.from({ length: RUNS }, (_, seed) => catchesTurn(seed)).filter(Boolean).length;
console.log(`Turns caught within 45 minutes: ${((100 * caught) / RUNS).toFixed(1)}%`);
for (const rhythm of [0, 0.6]) {
  for (const postsPerHour of [2, 60, 2000]) {
    const months = Array.from({ length: MONTHS }, (_, seed) =>
      countFalseAlerts(seed, postsPerHour, 30, rhythm),
    );
    const formatMean = (kind: 'spike' | 'negative'): string =>
      `${(months.reduce((sum, month) => sum + month[kind], 0) / MONTHS).toFixed(2)} ${kind}`;
    const topic = `${postsPerHour} posts an hour, rhythm ±${100 * rhythm}%`;
    console.log(
      `False alerts a month at ${topic}: ${formatMean('spike')}, ${formatMean('negative')}`,
    );
  }
}
