import { z } from 'zod';
import { InputError, quoteNames } from '../domain/problem.ts';
import { tagList } from '../sources/mastodon/settings.ts';
import { gatherErrors } from './faults.ts';
import { parseJson } from './files/json.ts';
import { query } from './query.ts';
import { DEFAULT_LANGUAGE, languageCode, type Topic, topicName } from './topic.ts';

const MAX_TOPICS = 100;

const SHAPE = 'Write it as { "topics": [{ "name": "azure", "twitter": "#Azure" }] }.';

const onOrOff = z.boolean('not a switch. Use true or false.').default(true);

const alerts = closedObject(
  {
    sensitivity: z
      .enum(['low', 'normal', 'high'], 'unknown sensitivity. Use "low", "normal" or "high".')
      .default('normal'),
    spike: onOrOff,
    negative: onOrOff,
    silent: onOrOff,
    blind: onOrOff,
  },
  'Write it as { "sensitivity": "low", "spike": false }.',
);

const topic = closedObject({
  name: topicName,
  language: languageCode.default(DEFAULT_LANGUAGE),
  twitter: query.optional(),
  mastodon: tagList('["azure", "dotnet"]').optional(),
  alerts: alerts.optional(),
}).refine(
  (topic) => topic.twitter || topic.mastodon,
  'has no source. Add a "twitter" query or "mastodon" tags.',
);

const file = closedObject({
  $schema: z.string().optional(),
  topics: z
    .array(z.unknown(), `no list of "topics". ${SHAPE}`)
    .min(1, 'no topics. Add one, or remove the file.')
    .max(MAX_TOPICS, `more than ${MAX_TOPICS} topics. Remove some.`),
});

export function parseTopics(text: string, label: string): Topic[] {
  const { data, error } = file.safeParse(parseJson(text, label));
  if (error)
    throw new InputError(error.issues.map((issue) => `${label}: ${issue.message}`).join('\n'));

  const faults = gatherErrors();
  const names = new Set<string>();
  const topics = data.topics.flatMap((entry, at) => {
    const name = z.object({ name: topicName }).safeParse(entry).data?.name;
    const place = `${label}, topic ${at + 1}${name ? ` (${name})` : ''}`;
    if (name && names.has(name))
      faults.add(`${place}: an earlier topic has this name. Rename or merge them.`);
    if (name) names.add(name);

    const result = topic.safeParse(entry);
    for (const { path, message } of result.error?.issues ?? []) {
      faults.add(`${place}${path[0] ? `, "${String(path[0])}"` : ''}: ${message}`);
    }
    return result.data ?? [];
  });
  faults.throwIfAny();
  return topics;
}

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
