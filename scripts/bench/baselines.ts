// Two usual ways to build this pipeline, on the same SDKs. Each gives the posts that it stored a second.
import { AzureKeyCredential, TextAnalyticsClient } from '@azure/ai-text-analytics';
import { TableClient, type TransactionAction } from '@azure/data-tables';
import { chunked } from '../../src/util/iterate.ts';
import { timed } from './measure.ts';

const insecure = { allowInsecureConnection: true };

export async function tableAt(connectionString: string): Promise<TableClient> {
  const table = TableClient.fromConnectionString(connectionString, 'results', insecure);
  await table.createTable();
  return table;
}

async function clientsOf(
  settings: Record<string, string>,
): Promise<[TextAnalyticsClient, TableClient]> {
  const { LANGUAGE_ENDPOINT = '', LANGUAGE_KEY = '', TABLES_CONNECTION = '' } = settings;
  return [
    new TextAnalyticsClient(LANGUAGE_ENDPOINT, new AzureKeyCredential(LANGUAGE_KEY), insecure),
    await tableAt(TABLES_CONNECTION),
  ];
}

/** A language call and a sentiment call for each post, in turn, as in Microsoft's tutorial. */
export async function oneByOne(settings: Record<string, string>, texts: string[]): Promise<number> {
  const [language, table] = await clientsOf(settings);
  const ms = await timed(async () => {
    for (const [n, text] of texts.entries()) {
      const [detected] = await language.detectLanguage([text]);
      const [scored] = await language.analyzeSentiment(
        [text],
        detected?.error ? 'en' : detected?.primaryLanguage.iso6391Name,
      );
      await table.createEntity({
        partitionKey: 'one',
        rowKey: String(n),
        text,
        sentiment: scored?.error ? '' : scored?.sentiment,
      });
    }
  });
  return (1000 * texts.length) / ms;
}

/** Ten posts a request and one request at a time, as SynapseML does by default. Rows go a hundred to a transaction. */
export async function tenByTen(settings: Record<string, string>, texts: string[]): Promise<number> {
  const [language, table] = await clientsOf(settings);
  const ms = await timed(async () => {
    for await (const hundred of chunked(texts.entries(), 100)) {
      const writes: TransactionAction[] = [];
      for await (const ten of chunked(hundred, 10)) {
        const scored = await language.analyzeSentiment(
          ten.map(([, text]) => text),
          'en',
        );
        for (const [at, [n, text]] of ten.entries()) {
          writes.push([
            'create',
            {
              partitionKey: 'ten',
              rowKey: String(n),
              text,
              sentiment: scored[at]?.error ? '' : scored[at]?.sentiment,
            },
          ]);
        }
      }
      await table.submitTransaction(writes);
    }
  });
  return (1000 * texts.length) / ms;
}
