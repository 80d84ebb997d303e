// How often the detectors cry wolf, and how soon they see a turn: `npm run chance`.
import { catchesTurn, falseAlerts } from './chance.ts';

const [RUNS, MONTHS] = [2000, 24];

const caught = Array.from({ length: RUNS }, (_, seed) => catchesTurn(seed)).filter(Boolean).length;
console.log(`Turns caught within 45 minutes: ${((100 * caught) / RUNS).toFixed(1)}%`);
for (const rhythm of [0, 0.6]) {
  for (const postsPerHour of [2, 60, 2000]) {
    const alerts = Array.from({ length: MONTHS }, (_, seed) => falseAlerts(seed, postsPerHour, 30, rhythm));
    const mean = alerts.reduce((sum, count) => sum + count) / MONTHS;
    console.log(`False alerts a month at ${postsPerHour} posts an hour, rhythm ±${100 * rhythm}%: ${mean.toFixed(2)}`);
  }
}
