// Posts stored a second, and what each costs, with Text Analytics answering in 100 ms.
import { oneByOne, tenByTen } from './baselines.ts';
import { ratio } from './measure.ts';
import { type Rig, withRig } from './rig.ts';
import { texts } from './texts.ts';

const POSTS = 10_000;
const language = { delayMs: 100 };

async function measureBaselines({ settings }: Rig) {
  return { one: await oneByOne(settings, texts(30)), ten: await tenByTen(settings, texts(600)) };
}

async function measureApp({ drain, language: { counters } }: Rig) {
  return { ...(await drain(POSTS)), counters };
}

const { one, ten } = await withRig(language, measureBaselines, 'azurite');
const { postsPerSecond, counters } = await withRig(language, measureApp, 'azurite');
ratio('Posts stored a second ÷ ten by ten', postsPerSecond / ten, { least: 15 });
ratio('Posts stored a second ÷ one by one', postsPerSecond / one, { least: 100 });
ratio('Billed records a post', counters.records / POSTS, { most: 1 });
ratio('Requests a post', counters.requests / POSTS, { most: 0.11 });

// Above, Azurite shares the app's cores, and loading and warming up take about half of the app's time.
const long = await withRig(language, ({ drain }) => drain(5 * POSTS), 'embedded');
ratio('50,000 into the embedded store: posts a second ÷ ten by ten', long.postsPerSecond / ten, {
  least: 15,
});
