import { Command } from 'commander';
import { findScorerBudget, listActiveBudgets } from '../app/plugins.ts';
import { SILENCE_ADVICE } from '../domain/alert.ts';
import { describeSize } from '../output/size.ts';
import { describeScoredShare, formatUse } from '../output/spending.ts';
import { sanitizeForTerminal, toTerminalSafeJson } from '../output/terminal.ts';
import { loadStatus, type Status } from '../queries/status.ts';
import type { Settings } from '../settings/types.ts';
import { HOUR, type Span } from '../util/time.ts';
import {
  formatAgo,
  formatDollars,
  formatDuration,
  formatNumber,
  pluralize,
} from '../util/wording.ts';
import { keywordsOption, warnOfForgottenKeywords } from './keywords.ts';
import { colorize, print } from './print.ts';
import { loadSettings, withApp } from './session.ts';

const GAPS_SHOWN = 5;

export const status = new Command('status')
  .description('show health, lag and spending')
  .addOption(keywordsOption())
  .option('--json', 'as JSON, with every gap and owed range')
  .action(({ keywords, json }: { keywords?: string; json?: boolean }) =>
    withApp(async (app) => {
      await warnOfForgottenKeywords(app);
      const found = await loadStatus(app);
      await print([
        json ? toTerminalSafeJson(found, 2) : [...describe(found, app.settings)].join('\n'),
        '\n',
      ]);
    }, loadSettings({ keywords })),
  );

function* describe(found: Status, settings: Settings): Iterable<string> {
  const { problems, gaps } = found;
  yield summarize(found);
  for (const { topic, message, cure, deferred } of problems) {
    yield `  ${colorize(deferred ? 'yellow' : 'red', sanitizeForTerminal(topic ? `${topic}: ${message}` : message))}\n    ${sanitizeForTerminal(cure)}`;
  }
  for (const { topic, source, silentSince } of found.topics) {
    if (!silentSince) continue;
    yield `  ${colorize('yellow', `${topic} has been silent on ${source} since ${minute(silentSince)}.`)}`;
    yield `    ${SILENCE_ADVICE}`;
  }

  yield heading('Topics');
  for (const topic of found.topics) {
    yield `  ${topic.topic} on ${topic.source}: ${describeProgress(topic)}`;
    for (const line of topic.size ? describeSize(topic.size) : [])
      yield `    ${sanitizeForTerminal(line)}`;
  }
  for (const { topic, source } of found.skipped)
    yield `  ${topic} on ${source}: skipped, as it has no credentials`;

  if (gaps.length > 0) yield heading('Gaps');
  for (const gap of gaps.toSorted((a, b) => b.to.localeCompare(a.to)).slice(0, GAPS_SHOWN)) {
    yield `  ${gap.topic}, ${minute(gap.from)} to ${minute(gap.to)}: ${sanitizeForTerminal(gap.reason)}`;
  }
  if (gaps.length > GAPS_SHOWN) yield `  and ${gaps.length - GAPS_SHOWN} more (see --json)`;

  yield heading('Posts');
  yield `  ${formatNumber(found.unscored)} unscored, ${formatNumber(found.waiting)} waiting for a score, ${pluralize(found.deadLetters, 'dead letter')}`;

  if (found.unscored > found.waiting)
    yield colorize('dim', '  `moodwire results --sentiment unscored` says why.');

  yield* describeSpending(found, settings);

  if (found.warnings.length > 0) yield heading('Settings');
  for (const warning of found.warnings)
    yield `  ${colorize('yellow', sanitizeForTerminal(warning))}`;
}

function* describeSpending({ spending }: Status, settings: Settings): Iterable<string> {
  const { today, month } = spending;
  const active = listActiveBudgets(settings);
  const shown = settings.budgets.filter((budget) => active.includes(budget) || month[budget.key]);
  yield heading('Spending, at list prices');
  if (shown.length === 0) {
    yield '  $0.00: nothing in use costs money';
    return;
  }
  const usedToday = shown.map(
    (budget) => `${formatNumber(today[budget.key] ?? 0)} of ${formatUse(budget.daily, budget)}`,
  );
  const usedInMonth = shown.map((budget) => formatUse(month[budget.key] ?? 0, budget));
  yield `  today       ${formatDollars(today.dollars)}: ${usedToday.join(', ')}`;
  yield `  this month  ${formatDollars(month.dollars)}: ${usedInMonth.join(', ')}`;
  const scorerBudget = findScorerBudget(settings);
  const scored = scorerBudget ? describeScoredShare(today.scoredShare, scorerBudget) : [];
  for (const line of scored) yield `  ${line}`;
}

function summarize({ ok, problems, topics }: Status): string {
  if (!ok) return colorize('red', 'Needs attention');
  if (topics.some(({ silentSince }) => silentSince))
    return colorize('yellow', 'Working, but a topic is silent');
  return colorize('green', problems.length > 0 ? 'Well, with work put off' : 'All is well');
}

const heading = (title: string): string => `\n${colorize('bold', title)}`;

const minute = (time: string): string => `${time.slice(0, 16)}Z`;

const measureSpan = ({ from, to }: Span): number => Date.parse(to) - Date.parse(from);

function describeProgress({
  lastPoll,
  lastGoodPoll,
  through,
  owed,
  size,
}: Status['topics'][number]): string {
  if (!lastPoll) return 'not polled yet';
  const time = owed.reduce((sum, range) => sum + measureSpan(range), 0);
  const posts = owed.reduce(
    (sum, range) => sum + ((range.postsPerHour ?? 0) * measureSpan(range)) / HOUR,
    0,
  );
  const polled = lastGoodPoll ? `last good poll ${formatAgo(lastGoodPoll)}` : 'no good poll yet';
  const owes =
    owed.length > 0
      ? `, except for ${formatDuration(time)} owed (perhaps ${pluralize(Math.round(posts), 'post')})`
      : '';
  return through
    ? `${polled}, ${size?.sampled ? 'counted' : 'read'} up to ${minute(through)}${owes}`
    : polled;
}
