import { Command, Option } from 'commander';
import type { App } from '../app/app.ts';
import { toPlainName } from '../channels/define.ts';
import { CHANNELS } from '../channels/registry.ts';
import { buildDigest, chooseTopics } from '../digest/build.ts';
import { formatHtml } from '../digest/html.ts';
import { type Layout, layOutDigest } from '../digest/layout.ts';
import { sendDigest } from '../digest/send.ts';
import { formatMarkdown, formatText } from '../digest/text.ts';
import { InputError } from '../domain/problem.ts';
import { recordHealth } from '../pipeline/limits/service-health.ts';
import type { TopicView } from '../queries/topics.ts';
import { awaitAll } from '../util/attempt.ts';
import { ceilTo, DAY, HOUR, iso, type Span } from '../util/time.ts';
import { keywordsOption, warnOfForgottenKeywords } from './keywords.ts';
import { wholeNumberOption } from './options.ts';
import { colorize, print, printErr, reportProblem } from './print.ts';
import { loadSettings, withApp } from './session.ts';

const MAX_DAYS = 366;

const FORMATS = {
  text: (layout: Layout) => formatText(layout, (text) => colorize('bold', text)),
  markdown: formatMarkdown,
  html: formatHtml,
};

interface Options {
  keywords?: string;
  topic?: string;
  days: number;
  format: keyof typeof FORMATS;
  send?: boolean;
}

export const digest = new Command('digest')
  .description('sum up the last day, or send that to the channels')
  .addOption(keywordsOption())
  .option('--topic <name>', 'only this topic')
  .option('--days <count>', 'how many days it covers', wholeNumberOption(1, MAX_DAYS), 1)
  .addOption(
    new Option('--format <format>', 'how to print').choices(Object.keys(FORMATS)).default('text'),
  )
  .option('--send', 'send it to the channels instead of printing it')
  .action(({ keywords, topic, days, format, send }: Options) =>
    withApp(async (app) => {
      await warnOfForgottenKeywords(app);
      const end = ceilTo(HOUR, app.clock());
      const span = { from: iso(end - days * DAY), to: iso(end) };
      const topics = await chooseTopics(app, span, topic);
      if (send) return sendToChannels(app, span, topics);
      await print([FORMATS[format](layOutDigest(await buildDigest(app, span, topics)))]);
    }, loadSettings({ keywords })),
  );

async function sendToChannels(app: App, span: Span, topics: TopicView[]): Promise<void> {
  if (app.channels.length === 0) {
    const settings = CHANNELS.map(({ enabledBy }) => enabledBy).join(', ');
    throw new InputError(`There is nowhere to send the digest. Set one of ${settings}.`);
  }
  const sends = app.channels.map(async (channel) => {
    const name = toPlainName(channel);
    const attempt = await sendDigest(app, { manual: true }, channel, { span, topics });
    if (!attempt) return printErr(`Nothing for ${name}, as no topic goes there.`);
    if (attempt.sent) printErr(`Sent to ${name}.`);
    reportProblem(attempt.problem);
    await recordHealth(app, channel, attempt.problem);
  });
  await awaitAll(sends);
}
