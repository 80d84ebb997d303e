import { demoText } from '../../src/sources/demo/demo-texts.ts';
import { createRandom } from '../../src/util/random.ts';

/** Made-up posts, no two alike. */
export function texts(count: number): string[] {
  const random = createRandom(count);
  return Array.from(
    { length: count },
    (_, n) => `${demoText(random.pick(['praise', 'news', 'gripe']), random)} ${n}`,
  );
}
