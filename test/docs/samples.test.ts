import { expect, test } from 'vitest';
import { z } from 'zod';
import { ALERT_KINDS } from '../../src/domain/alert.ts';
import { ENDPOINTS } from '../../src/http/endpoints.ts';
import { AlertView } from '../../src/queries/alerts.ts';
import { buildFileSchema, topicSchema } from '../../src/settings/topics-schema.ts';
import { PAGES, readText } from './pages.ts';

/** The JSON blocks that follow `<!-- sample: NAME -->`, on any page. */
function findSamples(name: string): unknown[] {
  const pattern = new RegExp(`<!-- sample: ${name} -->\\s+\`\`\`json\\n([^\`]+)\`\`\``, 'g');
  const blocks = [...PAGES.map(readText).join('\n').matchAll(pattern)];
  expect(blocks).not.toEqual([]);
  return blocks.map(([, json = '']) => JSON.parse(json));
}

const WebhookAlert = z.object({
  type: z.enum(ALERT_KINDS.map((kind) => `alert.${kind}`)),
  timestamp: z.iso.datetime(),
  data: AlertView,
});

test.each([
  ['summary', ENDPOINTS.summary?.reply],
  ['posts', ENDPOINTS.posts?.reply],
  ['status', ENDPOINTS.status?.reply],
  ['webhook', WebhookAlert],
])('the sample of %s fits its schema, and has no other field', (name, schema) => {
  for (const sample of findSamples(name)) expect(schema?.parse(sample)).toEqual(sample);
});

test('the sample topics files are valid', () => {
  for (const sample of findSamples('topics'))
    expect(buildFileSchema(topicSchema).safeParse(sample).error).toBeUndefined();
});
