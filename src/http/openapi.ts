import { z } from 'zod';
import { version } from '../../package.json';
import { ENDPOINTS, type Endpoint } from './endpoints.ts';

function toJsonSchema(type: z.ZodType): z.core.JSONSchema.BaseSchema {
  // As input, so that a time is the string that is sent, and a reply may gain fields.
  const { $schema: _, ...schema } = z.toJSONSchema(type, { io: 'input' });
  return schema;
}

const describeJson = (description: string, type: z.ZodType): object => ({
  description,
  content: { 'application/json': { schema: toJsonSchema(type) } },
});

const describeError = (description: string): object =>
  describeJson(description, z.object({ error: z.string() }));

function describeOperation(name: string, { summary, query, reply }: Endpoint): object {
  const properties = Object.entries((query && toJsonSchema(query).properties) ?? {});
  return {
    operationId: name,
    summary,
    parameters: properties.map(([parameter, schema]) => ({ name: parameter, in: 'query', schema })),
    responses: {
      200: reply
        ? describeJson(summary, reply)
        : { description: summary, content: { 'text/csv': {}, 'application/x-ndjson': {} } },
      ...(query && { 400: describeError('A parameter is wrong, or asks for too much') }),
      401: { description: 'The key is missing or wrong' },
      503: describeError('Storage is down, or too slow'),
    },
  };
}

export function openApi(): object {
  const Health = z.object({ ok: z.boolean() });
  const responses = {
    200: describeJson('Storage answers', Health),
    503: describeJson('It does not', Health),
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Moodwire', version },
    security: [{ key: [] }],
    components: {
      securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-functions-key' } },
    },
    paths: {
      '/api/health': {
        get: { operationId: 'health', summary: 'Whether the app is up', security: [], responses },
      },
      ...Object.fromEntries(
        Object.entries(ENDPOINTS).map(([name, one]) => [
          `/api/${name}`,
          { get: describeOperation(name, one) },
        ]),
      ),
    },
  };
}
