import { z } from 'zod';
import { version } from '../../package.json';
import { ENDPOINTS, type Endpoint } from './endpoints.ts';

function schemaOf(type: z.ZodType): z.core.JSONSchema.BaseSchema {
  // As input, so that a time is the string that is sent, and a reply may gain fields.
  const { $schema: _, ...schema } = z.toJSONSchema(type, { io: 'input' });
  return schema;
}

const json = (description: string, type: z.ZodType): object => ({
  description,
  content: { 'application/json': { schema: schemaOf(type) } },
});

const refusal = (description: string): object => json(description, z.object({ error: z.string() }));

function operation(name: string, { summary, query, reply }: Endpoint): object {
  const properties = Object.entries((query && schemaOf(query).properties) ?? {});
  return {
    operationId: name,
    summary,
    parameters: properties.map(([parameter, schema]) => ({ name: parameter, in: 'query', schema })),
    responses: {
      200: reply
        ? json(summary, reply)
        : { description: summary, content: { 'text/csv': {}, 'application/x-ndjson': {} } },
      ...(query && { 400: refusal('A parameter is wrong, or asks for too much') }),
      401: { description: 'The key is missing or wrong' },
      503: refusal('Storage is down, or too slow'),
    },
  };
}

export function openApi(): object {
  const Health = z.object({ ok: z.boolean() });
  const responses = { 200: json('Storage answers', Health), 503: json('It does not', Health) };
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
          { get: operation(name, one) },
        ]),
      ),
    },
  };
}
