// Posts stored a second, and what each costs, with Text Analytics answering in 100 ms.
import { oneByOne, tenByTen } from './baselines.ts';
import { ratio } from './measure.ts';
import { withRig } from './rig.ts';
import { texts } from './texts.ts';

const POSTS = 10_000;
const language = { delayMs: 100 };

const [one, ten] = await withRig(
  language,
  async ({ settings }) =>
    [await oneByOne(settings, texts(30)), await tenByTen(settings, texts(600))] as const,
);

await withRig(language, async ({ drain, language: { counters } }) => {
  const { postsPerSecond } = await drain(POSTS);
  ratio('Posts stored a second ÷ ten by ten', postsPerSecond / ten, { least: 5 });
  ratio('Posts stored a second ÷ one by one', postsPerSecond / one, { least: 100 });
  ratio('Billed records a post', counters.records / POSTS, { most: 1 });
  ratio('Requests a post', counters.requests / POSTS, { most: 0.11 });
});
