// `--keywords`, which stands for MOODWIRE_KEYWORDS.
import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../domain/problem.ts';
import { POLLING_SETTINGS } from '../settings/general.ts';
import { KEYWORD_SETTINGS, KEYWORD_TOPIC } from '../settings/keywords.ts';
import type { Reader } from '../settings/reader.ts';
import { readTopicsFile } from '../settings/topics-file.ts';
import { SOURCES } from '../sources/registry.ts';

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
  const able = SOURCES.filter(({ singleTopic }) => singleTopic.setting === KEYWORD_TOPIC.setting);
  const names = able.map(({ name }) => name);
  if (chosen && !names.some((name) => chosen.includes(name))) {
    throw new InputError(
      `--keywords: no effect, as DATA_SOURCE is ${chosen.join(',')}. Unset it, or have it name ${names.join(' or ')}.`,
    );
  }
}
