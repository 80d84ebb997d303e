import { readFileSync } from 'node:fs';
import { LABELS } from '../../src/scorers/embedded/model.ts';
import type { Post } from './data.ts';
import { seeded } from './random.ts';

const COPIES = 8;

/** What `{thing}` and the like stand for. Each is drawn alike for every label, so that none takes on a sentiment. */
const FILLERS: Record<string, string[]> = {
  thing:
    'app,site,website,service,server,portal,dashboard,network,API,platform,software,database,system'.split(
      ',',
    ),
  item: 'order,account,package,subscription,payment,invoice,device,laptop,phone,card,request,ticket'.split(
    ',',
  ),
  time: 'an hour,two hours,45 minutes,three days,a week,20 mins,5 hrs,a month,two weeks'.split(','),
  feature:
    'search,backups,sync,login,exports,billing,notifications,analytics,storage,encryption,uploads'.split(
      ',',
    ),
  brand: ['Zorvex', '@user'],
};

/** Model-labelled sentences about products and services, of which the public sets have few. */
export function writtenPosts(): Post[] {
  const random = seeded(2);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)] as T;
  return LABELS.flatMap((name, label) => {
    const lines = readFileSync(new URL(`written/${name}.txt`, import.meta.url), 'utf8')
      .trim()
      .split(/\r?\n/);
    return lines.flatMap((line) =>
      Array.from({ length: COPIES }, (): Post => {
        const filled = line.replace(/\{(\w+)\}/g, (_, slot: string) => pick(FILLERS[slot] ?? []));
        const text = pick(['', '', '@user ']) + filled + pick(['', '.', '.', ' http://t.co/a']);
        return { text, label, language: 'en', set: 'written' };
      }),
    );
  });
}
