// `--keywords`, which stands for MOODWIRE_KEYWORDS.
import { InvalidArgumentError, Option } from 'commander';
import type { Context } from '../domain/context.ts';
import { InputError } from '../domain/problem.ts';
import { POLLING_SETTINGS } from '../settings/general.ts';
import { KEYWORD_SETTINGS, KEYWORD_TOPIC } from '../settings/keywords.ts';
import type { Reader } from '../settings/reader.ts';
import { readTopicsFile } from '../settings/topics-file.ts';
import { SOURCES } from '../sources/registry.ts';
import { warnAll } from './print.ts';

const KEYWORD_SOURCES = SOURCES.filter(
  ({ singleTopic }) => singleTopic.setting === KEYWORD_TOPIC.setting,
).map(({ name }) => name);

export const keywordsOption = (): Option =>
  new Option(
    '--keywords <list>',
    'words and phrases, with commas, to follow on Bluesky and Hacker News',
  ).argParser(checkList);

/** Given twice, the option follows both lists. */
function checkList(text: string, earlier?: string): string {
  const list = earlier ? `${earlier},${text}` : text;
  const { error } = KEYWORD_SETTINGS.MOODWIRE_KEYWORDS.schema.safeParse(list);
  if (error) throw new InvalidArgumentError(`--keywords: ${error.issues[0]?.message}`);
  return list;
}

/** A setting with no effect gets a warning. But who types keywords must not be shown posts about something else. */
export function refuseVoidKeywords(read: Reader): void {
  if (readTopicsFile(read)) {
    const isNamed = read.isSet('MOODWIRE_TOPICS');
    const file = isNamed ? 'the file that MOODWIRE_TOPICS names' : 'topics.json';
    const otherwise = isNamed ? 'unset MOODWIRE_TOPICS' : 'run this in another folder';
    throw new InputError(
      `--keywords: no effect, as the topics come from ${file}. Give a topic there "keywords", or ${otherwise}.`,
    );
  }
  const chosen = read.value('DATA_SOURCE', POLLING_SETTINGS.DATA_SOURCE);
  if (chosen && !KEYWORD_SOURCES.some((name) => chosen.includes(name))) {
    throw new InputError(
      `--keywords: no effect, as DATA_SOURCE is ${chosen.join(',')}. Unset it, or have it name ${KEYWORD_SOURCES.join(' or ')}.`,
    );
  }
}

/** A command without the flag falls back to the demo, whose health must not pass for that of the real topic. */
export async function warnOfForgottenKeywords({ sources, store }: Context): Promise<void> {
  if (sources.some(({ name }) => name !== 'test')) return;
  // A store that fails is for the command itself to report, or to wait for.
  const cursors = await store.cursors.all().catch(() => undefined);
  const polled = [...(cursors?.keys() ?? [])];
  if (!polled.some((key) => KEYWORD_SOURCES.some((name) => key.endsWith(`_${name}`)))) return;
  warnAll([
    'keywords were followed here before, but this command has none, so it follows only the demo. --keywords is not remembered: give it again, or set MOODWIRE_KEYWORDS in .env.',
  ]);
}
