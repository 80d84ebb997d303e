// Counts `silent` alerts on traffic that never stops, and times the alert once it does.
// Given a folder of CSV files of `timestamp,value`, it also draws traffic in the shape of those.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { HISTORY_DAYS, SLOTS_A_DAY } from '../../src/alerts/detectors/baseline.ts';
import {
  groupQuarters,
  type Lull,
  measureLull,
  QUARTER,
  QUARTERS_NEEDED,
} from '../../src/alerts/detectors/lull.ts';
import { SLOT } from '../../src/domain/rollup.ts';
import { createRandom, type Random } from '../../src/util/random.ts';
import { DAY, HOUR } from '../../src/util/time.ts';

const POSTS_A_DAY = [10, 50, 240, 2000];
const RUNS = 12;
const DAYS = 60;
const WINDOW = ((HISTORY_DAYS + 1) * DAY) / QUARTER;

/** The expected posts in each five minutes from `start`, in any unit. */
interface Shape {
  start: number;
  rates: number[];
}

const PATTERNS: Record<string, (time: Date) => number> = {
  steady: () => 1,
  'daily rhythm of ±60%': (time) => 1 + 0.6 * Math.sin((2 * Math.PI * time.getTime()) / DAY),
  'office hours only': (time) =>
    Number(time.getUTCDay() % 6 > 0 && time.getUTCHours() >= 9 && time.getUTCHours() < 17),
};

function makeShapes(pattern: (time: Date) => number): Shape[] {
  return Array.from({ length: RUNS }, (_, run) => {
    const start = Date.UTC(2026, 0, 1 + run);
    return {
      start,
      rates: Array.from({ length: DAYS * SLOTS_A_DAY }, (_, at) =>
        pattern(new Date(start + at * SLOT)),
      ),
    };
  });
}

function readShape(file: string): Shape {
  const rows: { timestamp: string; value: string }[] = parse(readFileSync(file), { columns: true });
  return {
    start: Date.parse(`${rows[0]?.timestamp}Z`),
    rates: rows.map(({ value }) => Number(value)),
  };
}

function drawPosts({ start, rates }: Shape, postsADay: number, random: Random): number[] {
  const total = rates.reduce((sum, rate) => sum + rate, 0);
  const scale = (postsADay * rates.length) / SLOTS_A_DAY / total;
  const slots = rates.map((rate) => random.count(rate * scale));
  return groupQuarters(start, slots).posts;
}

/** Judges every quarter from `first` on, and gives each lull as it was at its alert. */
function findLulls(start: number, posts: number[], first = 1): Lull[] {
  const lulls: Lull[] = [];
  let quiet = 0;
  let told = false;
  for (let end = 1; end <= posts.length; end++) {
    quiet = posts[end - 1] === 0 ? quiet + 1 : 0;
    if (quiet === 0) told = false;
    if (told || end < first || quiet < QUARTERS_NEEDED.normal) continue;
    const from = Math.max(0, end - WINDOW);
    const lull = measureLull({ start: start + from * QUARTER, posts: posts.slice(from, end) });
    told = lull.usual.activeQuarters >= QUARTERS_NEEDED.normal;
    if (told) lulls.push(lull);
  }
  return lulls;
}

function report(name: string, shapes: Shape[]): void {
  console.log(name);
  for (const postsADay of POSTS_A_DAY) {
    const alerts: Lull[] = [];
    const delays: number[] = [];
    let months = 0;
    for (const [run, shape] of shapes.entries()) {
      const posts = drawPosts(shape, postsADay, createRandom(1000 * postsADay + run));
      alerts.push(...findLulls(shape.start, posts));
      months += (posts.length * QUARTER) / (30 * DAY);

      const stop = WINDOW + Math.floor((run / shapes.length) * (posts.length - WINDOW));
      const stopped = [...posts.slice(0, stop), ...new Array(WINDOW).fill(0)];
      const [caught] = findLulls(shape.start, stopped, stop + 1);
      delays.push(caught ? (caught.to - shape.start - stop * QUARTER) / HOUR : Infinity);
    }
    const median = delays.sort((a, b) => a - b)[delays.length >> 1];
    const rate = `${(alerts.length / months).toFixed(2)} alerts a month (${alerts.length} in ${Math.round(months)})`;
    console.log(
      `  ${postsADay} posts a day: ${rate}; a real stop is told after a median of ${median} hours`,
    );
  }
}

for (const [name, pattern] of Object.entries(PATTERNS)) report(name, makeShapes(pattern));

const folder = process.argv[2];
if (folder) {
  const files = readdirSync(folder).filter((file) => file.endsWith('.csv'));
  const shapes = files.map((file) => readShape(join(folder, file)));
  report('real series, scaled', [...shapes, ...shapes, ...shapes]);
}
