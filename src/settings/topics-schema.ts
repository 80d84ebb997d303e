// The shape of topics.json. topics.schema.json and the table of keys in the docs are made from it.

import { z } from 'zod';
import { CHANNELS } from '../channels/registry.ts';
import { quoteNames } from '../domain/problem.ts';
import { SOURCES } from '../sources/registry.ts';
import { KEYWORD_KEYS } from './keywords.ts';
import { THEME_KEYS } from './themes.ts';
import { aboutText, DEFAULT_LANGUAGE, languageCode, topicName } from './topic.ts';

const MAX_TOPICS = 100;

const SHAPE = 'Write it as { "topics": [{ "name": "azure", "twitter": "#Azure" }] }.';

const onOrOff = z.boolean('not a switch. Use true or false.').default(true);

const channelNames = CHANNELS.map(({ name }) => name);

const alerts = closedObject(
  {
    sensitivity: z
      .enum(['low', 'normal', 'high'], 'unknown sensitivity. Use "low", "normal" or "high".')
      .default('normal'),
    spike: onOrOff,
    negative: onOrOff,
    silent: onOrOff,
    blind: onOrOff,
    channels: z
      .array(
        z.enum(channelNames, `unknown channel. There are ${quoteNames(channelNames)}.`),
        'not a list. Write it as ["slack", "email"].',
      )
      .optional(),
  },
  'Write it as { "sensitivity": "low", "spike": false }.',
);

const sourceKeys: Record<never, z.ZodType> = Object.assign(
  {},
  ...SOURCES.map((source) => source.topicKeys),
);

/** A switch such as `"bluesky": false` follows nothing by itself. */
const KEYS_THAT_FOLLOW = Object.entries<z.ZodType>({
  ...sourceKeys,
  keywords: KEYWORD_KEYS.keywords,
})
  .filter(([, schema]) => !schema.safeParse(true).success)
  .map(([key]) => key);

export const topicSchema = closedObject({
  name: topicName.describe('Required. 1 to 40 of `a-z`, `0-9` and `-`. Unique, and not `demo`'),
  language: languageCode.default(DEFAULT_LANGUAGE).describe('A language code, or `any`'),
  about: aboutText
    .optional()
    .describe(
      'What the topic is, in a sentence, for the [language model](scorers.md#a-language-model)',
    ),
  ...KEYWORD_KEYS,
  ...sourceKeys,
  ...THEME_KEYS,
  alerts: alerts
    .optional()
    .describe(
      'Its `sensitivity`, and the switches `spike`, `negative`, `silent` and `blind`, which are all on by default. `channels` [chooses where they go](alerts.md#routing)',
    ),
}).refine(
  (topic) => SOURCES.some((source) => source.follows(topic)),
  `has no source. Add one of the keys ${quoteNames(KEYS_THAT_FOLLOW)}.`,
);

/** The whole file, given the schema of one topic. */
export const buildFileSchema = <Entry extends z.ZodType>(entry: Entry) =>
  closedObject({
    $schema: z.string().optional(),
    topics: z
      .array(entry, `no list of "topics". ${SHAPE}`)
      .min(1, 'no topics. Add one, or remove the file.')
      .max(MAX_TOPICS, `more than ${MAX_TOPICS} topics. Remove some.`),
  });

/** Refuses unknown keys, since a misspelt one would silently change what is bought. */
function closedObject<Shape extends z.ZodRawShape>(shape: Shape, cure: string = SHAPE) {
  const known = Object.keys(shape).filter((key) => key !== '$schema');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key ${quoteNames(issue.keys)}. Use only ${known.join(', ')}.`
        : `not an object. ${cure}`,
  });
}
