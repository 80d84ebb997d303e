import { Command } from 'commander';
import type { App } from '../app/app.ts';
import { runService } from '../app/service.ts';
import { describeComplaints } from '../channels/message.ts';
import type { Alert } from '../domain/alert.ts';
import { quoteNames } from '../domain/problem.ts';
import type { Result } from '../domain/result.ts';
import { checkAddress } from '../http/access.ts';
import { listen } from '../http/server.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { serveTables, type TableEndpoint } from '../storage/embedded/endpoint/server.ts';
import { pluralize } from '../util/wording.ts';
import { keywordsOption, warnOfForgottenKeywords } from './keywords.ts';
import { wholeNumberOption } from './options.ts';
import { colorize, printErr, warnAll } from './print.ts';
import { storedTable } from './result-table.ts';
import { loadSettings, stopSignal, withApp } from './session.ts';

// A look-back or a catch-up brings thousands of posts at once, which nobody can read as they scroll by.
const MAX_SHOWN = 100;
const SAMPLE = 10;

interface Options {
  port: number;
  host: string;
  quiet?: boolean;
  keywords?: string;
}

export const start = new Command('start')
  .description('run everything: poll on schedule, score, store, and serve the dashboard')
  .addOption(keywordsOption())
  .option('--port <port>', 'port to listen on', wholeNumberOption(0, 65_535), 7071)
  .option('--host <host>', 'address to listen on', '127.0.0.1')
  .option('--quiet', 'print no posts, as when the output goes to a log')
  .action(({ quiet, keywords, ...address }: Options) => {
    const settings = loadSettings({ port: address.port || undefined, keywords });
    checkAddress(address.host, settings.apiKey);
    const stop = stopSignal();
    return withApp(async (app, embedded) => {
      const server = await listen(app, address);
      const endpoint =
        embedded && (await serveTables(embedded.database, (message) => warnAll([message])));
      try {
        introduce(app, server.url, endpoint);
        await warnOfForgottenKeywords(app);
        await runService(
          { ...app, onResults: quiet ? undefined : resultPrinter(app), onAlert: printAlert },
          stop,
        );
      } finally {
        await Promise.all([server.close(), endpoint?.close()]);
      }
    }, settings);
  });

function introduce(
  { settings, sources, scorer }: App,
  url: string,
  endpoint?: TableEndpoint,
): void {
  const following = sources.map(({ topic, name, notice }) => notice ?? `${topic} on ${name}`);
  printErr(colorize('bold', `Moodwire's dashboard is running at ${url}`, process.stderr));
  printErr(`  following  ${[...new Set(following)].join(', ')}`);
  // Shows how the list was understood. A topics file's lists would fill the screen.
  const keywords = settings.topics.length === 1 && settings.topics[0]?.keywords;
  if (keywords) printErr(sanitizeForTerminal(`  keywords   ${quoteNames(keywords, 10)}`));
  for (const { topic, source } of settings.skipped)
    printErr(`  skipping   ${topic} on ${source}, which has no credentials`);
  printErr(`  schedule   ${settings.schedule}`);
  printErr(`  scorer     ${scorer.name}`);
  if (settings.hub)
    printErr(
      `  hub        ${settings.hub.name}${settings.hub.hostGroup ? ', which the deployed app reads' : ''}`,
    );
  if ('folder' in settings.tables)
    printErr(`  tables     ${settings.tables.folder}${endpoint ? `, at ${endpoint.url}` : ''}`);
  warnAll(settings.warnings);
}

function resultPrinter({ sources }: App): (results: readonly Result[]) => void {
  const table = storedTable(sources.map((source) => source.topic));
  return (results) => {
    const inOrder = results.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt));
    const shown = inOrder.length > MAX_SHOWN ? inOrder.slice(-SAMPLE) : inOrder;
    if (shown !== inOrder)
      printErr(
        colorize('dim', `… ${pluralize(inOrder.length - SAMPLE, 'post')}, then:`, process.stderr),
      );
    process.stdout.write(shown.map(table.line).join(''));
  };
}

function printAlert(alert: Alert): void {
  const label = colorize(['bold', alert.kind === 'recovered' ? 'green' : 'red'], 'ALERT');
  process.stdout.write(
    `${label} ${sanitizeForTerminal([alert.message, ...describeComplaints(alert)].join(' '))}\n`,
  );
}
