import { isUtf8 } from 'node:buffer';
import { Command, Option } from 'commander';
import { createEntraCredential } from '../azure/credential.ts';
import type { HubEvent } from '../domain/ports/hub.ts';
import { InputError } from '../domain/problem.ts';
import { sanitizeForTerminal } from '../output/terminal.ts';
import { take } from '../util/iterate.ts';
import { wholeNumberOption } from './options.ts';
import { print } from './print.ts';
import { loadSettings, stopSignal } from './session.ts';

export const tail = new Command('tail')
  .description("print the hub's raw events as they arrive, moving no checkpoint")
  .addOption(
    new Option('--from <where>', 'where to begin').choices(['start', 'end']).default('start'),
  )
  .option('--limit <count>', 'stop after this many events', wholeNumberOption(1))
  .action(async ({ from, limit = Infinity }: { from: 'start' | 'end'; limit?: number }) => {
    const { hub } = loadSettings();
    if (!hub) {
      throw new InputError(
        'There is no hub to read. Set EVENTHUB_CONNECTION or EVENTHUB_CONNECTION__fullyQualifiedNamespace.',
      );
    }
    const { tailHub } = await import('../hub/tail.ts');
    const events = tailHub(hub, { credential: createEntraCredential(), from, stop: stopSignal() });
    for await (const event of take(events, limit)) await print([line(event)]);
  });

function line({
  partition,
  offset,
  enqueuedAt = '',
  body,
}: HubEvent & { partition: string }): string {
  const bytes = Buffer.from(body);
  const shown = isUtf8(bytes)
    ? sanitizeForTerminal(bytes.toString())
    : `base64:${bytes.toString('base64')}`;
  return `partition=${partition} offset=${offset} time=${enqueuedAt} timestamp=${Date.parse(enqueuedAt)} body=${shown}\n`;
}
