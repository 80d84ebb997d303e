import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../domain/problem.ts';
import { gatherErrors } from './errors.ts';
import { parseJson } from './files/json.ts';
import { resolvePath } from './files/path.ts';
import { readRequiredFile } from './files/text-file.ts';
import { POLLING_SETTINGS } from './general.ts';
import type { Reader } from './reader.ts';
import { type Topic, topicName } from './topic.ts';
import { buildFileSchema, topicSchema } from './topics-schema.ts';

// Topics are checked one by one, so that each error can name its topic.
const outline = buildFileSchema(z.unknown());

/** Nothing when there is no file. A faulty file lists no topics. */
export function readTopicsFile(read: Reader): Topic[] | undefined {
  const named = read.value('MOODWIRE_TOPICS', POLLING_SETTINGS.MOODWIRE_TOPICS);
  const path = resolvePath(read.place.folder, named ?? 'topics.json');
  const label = named ? `MOODWIRE_TOPICS (${named})` : 'topics.json';
  if (!named && !existsSync(path)) return undefined;
  return read.errors.attempt(() => parseTopics(readRequiredFile(path, label), label)) ?? [];
}

export function parseTopics(text: string, label: string): Topic[] {
  const { data, error } = outline.safeParse(parseJson(text, label));
  if (error) {
    throw new InputError(error.issues.map((issue) => `${label}: ${issue.message}`).join('\n'));
  }

  const errors = gatherErrors();
  const names = new Set<string>();
  const topics: Topic[] = [];
  for (const [index, entry] of data.topics.entries()) {
    const name = z.object({ name: topicName }).safeParse(entry).data?.name;
    const numbered = `${label}, topic ${index + 1}`;
    const place = name ? `${numbered} (${name})` : numbered;
    if (name && names.has(name)) {
      errors.add(`${place}: an earlier topic has this name. Rename or merge them.`);
    }
    if (name) names.add(name);

    const result = topicSchema.safeParse(entry);
    if (result.success) topics.push(result.data);
    for (const { path, message } of result.error?.issues ?? []) {
      const key = path[0] ? `, "${String(path[0])}"` : '';
      errors.add(`${place}${key}: ${message}`);
    }
  }
  errors.throwIfAny();
  return topics;
}
