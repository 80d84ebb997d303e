import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';

/** Each revision of the protocol that is served, with the client's mode for it. */
export const REVISIONS = { '2026-07-28': { pin: '2026-07-28' }, '2025-11-25': 'legacy' } as const;

/** The official client, connected to the app at `url`. */
export async function connectAssistant(
  url: string,
  { revision = '2026-07-28', headers = {}, fetch = globalThis.fetch } = {},
) {
  const client = new Client(
    { name: 'test', version: '1' },
    { versionNegotiation: { mode: REVISIONS[revision] } },
  );
  const options = { requestInit: { headers }, fetch };
  await client.connect(new StreamableHTTPClientTransport(new URL('/api/mcp', url), options));
  const call = (name: string, input = {}) => client.callTool({ name, arguments: input });

  /** A tool's JSON. Throws if the tool failed. */
  async function ask(name: string, input = {}) {
    const { isError, content, structuredContent } = await call(name, input);
    if (isError) throw new Error(content[0].text);
    return structuredContent;
  }
  return { client, call, ask, close: () => client.close() };
}
