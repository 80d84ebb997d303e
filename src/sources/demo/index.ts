// The source `test`. No topic can ask for it: it runs when nothing real is followed.
import type { Source } from '../../domain/ports/source.ts';
import { RIVAL_TOPIC } from '../../domain/post.ts';
import type { SettingTable } from '../../settings/define.ts';
import { resolvePath } from '../../settings/files/path.ts';
import { readRequiredFile } from '../../settings/files/text-file.ts';
import type { Reader } from '../../settings/reader.ts';
import { DEMO_TOPIC } from '../../settings/topic.ts';
import type { Subscription } from '../../settings/types.ts';
import { anyText } from '../../settings/values.ts';
import type { Clock } from '../../util/time.ts';
import { demoSource } from './demo.ts';
import { ownTextsSource } from './own-texts.ts';
import { RIVAL } from './products.ts';
import { parseTestTexts } from './texts-file.ts';

const DEMO_NOTICE =
  'a demo of made-up posts; for real ones, give --keywords, or set TWITTER_BEARER_TOKEN';

export const DEMO_SETTINGS = {
  TEST_TEXTS: {
    schema: anyText,
    whenUnset: 'The demo',
    doc: 'A file of texts, one a line, that `test` sends at every poll. Blank lines are skipped',
    deploy: 'template',
  },
} satisfies SettingTable;

interface DemoSubscription extends Subscription {
  /** The user's own lines. Absent for the demo. */
  texts?: string[];
}

export function subscribeToDemo(read: Reader): DemoSubscription {
  const subscription = { source: 'test', topic: DEMO_TOPIC };
  const { TEST_TEXTS: named } = read.values(DEMO_SETTINGS);
  if (!named) return subscription;

  const label = `TEST_TEXTS (${named})`;
  const path = resolvePath(read.place.folder, named);
  const texts = read.errors.attempt(() => parseTestTexts(readRequiredFile(path, label), label));
  return { ...subscription, texts };
}

/** `paid` makes fewer posts, and no rival, for a scorer that charges for each. */
export function createDemoSources(
  { topic, texts }: DemoSubscription,
  deps: { paid: boolean; clock: Clock },
): Source[] {
  if (texts)
    return [{ ...ownTextsSource(topic, texts, deps.clock), notice: 'your TEST_TEXTS file' }];
  const demo = demoSource(topic, deps);
  const sources = deps.paid ? [demo] : [demo, demoSource(RIVAL_TOPIC, deps, RIVAL)];
  return sources.map((source) => ({ ...source, notice: DEMO_NOTICE }));
}
