import type { SourcePlugin } from '../sources/define.ts';
import { SOURCES } from '../sources/registry.ts';
import { POLLING_SETTINGS } from './general.ts';
import type { Reader } from './reader.ts';
import { type Topic, topicName } from './topic.ts';

const EXAMPLE = { name: 'azure', shown: '#Azure' };

/** The one topic that there is without a topics file, on those `wanted` sources that it has a query for. */
export function readSingleTopic(
  read: Reader,
  wanted: readonly SourcePlugin[],
): { topics: Topic[]; warnings: string[] } {
  if (wanted.length === 0) return { topics: [], warnings: [] };

  const isGiven = ({ singleTopic }: SourcePlugin): boolean => read.isSet(singleTopic.setting);
  const describe = (source: SourcePlugin) =>
    source.singleTopic.describe(read.values(source.settings));
  // The example's posts must never be bought for, or filed under, a topic that is about something else.
  const useExample = SOURCES.filter(isGiven).every((one) => describe(one).name === EXAMPLE.name);

  const given = wanted.filter(isGiven).map(describe);
  const keys = given.map((description) => description.keys);
  const warnings: string[] = [];
  for (const { name, singleTopic } of wanted.filter((source) => !isGiven(source))) {
    const example = useExample ? singleTopic.example : undefined;
    if (example) keys.push(example);
    const outcome = example
      ? `Moodwire follows the example, ${EXAMPLE.shown}, on ${name}`
      : `nothing is read from ${name}`;
    warnings.push(`${singleTopic.setting} is not set, so ${outcome}.`);
  }

  const [first] = wanted;
  if (first && keys.length === 0 && read.isSet('DATA_SOURCE')) {
    read.errors.add(
      `${first.singleTopic.setting}: not set, though DATA_SOURCE is ${first.name}. Set it, or change DATA_SOURCE.`,
    );
  }

  const derivedName = topicName.safeParse(given[0] ? given[0].name : EXAMPLE.name).data;
  const name = read.value('TOPIC', POLLING_SETTINGS.TOPIC) ?? derivedName ?? 'main';
  return { topics: [Object.assign({}, ...keys, { name })], warnings };
}
