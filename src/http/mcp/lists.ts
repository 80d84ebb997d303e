import type { AlertView } from '../../queries/alerts.ts';
import type { Comparison } from '../../queries/compare.ts';
import type { Summary } from '../../queries/summary.ts';
import { groupBy } from '../../util/iterate.ts';
import { iso } from '../../util/time.ts';
import type { Reply } from './bounds.ts';

type Figures = Pick<Summary, 'series' | 'themes'>;

/** A copy of the reply whose lists have at most `length` items, with a line in `cut` for each that lost some. */
export function shortenLists(reply: Reply, length: number): Reply {
  const cut = new Set(reply.cut);

  function shortenFigures({ series, themes }: Figures, firstStart: string): Figures {
    const kept = {
      series: series.filter(({ start }) => start >= firstStart),
      themes: [...groupBy(themes, ({ sentiment }) => sentiment).values()].flatMap((ofOneMood) =>
        ofOneMood.slice(0, length),
      ),
    };
    if (kept.series.length < series.length) {
      cut.add(
        `\`series\` leaves out the periods before ${firstStart}, though the other figures cover the whole range. ` +
          `For those periods, call again with to=${firstStart}.`,
      );
    }
    if (kept.themes.length < themes.length) {
      cut.add(
        `\`themes\` has only the commonest ${length} of each sentiment. For the rest, call summary for one topic.`,
      );
    }
    return kept;
  }

  function shortenList(name: string, list: unknown[]): unknown[] {
    if (list.length <= length) return list;
    const advice =
      name === 'alerts'
        ? adviseOnAlerts(list.slice(length) as AlertView[])
        : 'For the rest, narrow the call if it has filters, or GET the HTTP route of the same name.';
    cut.add(`\`${name}\` has only the first ${length} of ${list.length}. ${advice}`);
    return list.slice(0, length);
  }

  // Every compared topic and caveat stays, and all the series start together, or the comparison would mislead.
  if (isComparison(reply)) {
    const firstStart = findFirstStart(reply.topics, length);
    const topics = reply.topics.map((one) => ({ ...one, ...shortenFigures(one, firstStart) }));
    return { ...reply, topics, cut: [...cut] };
  }

  const figures = isSummary(reply) ? shortenFigures(reply, findFirstStart([reply], length)) : {};
  const shortened: Reply = { ...reply, ...figures };
  for (const [name, value] of Object.entries(reply)) {
    const isPlainList = Array.isArray(value) && name !== 'cut' && !(name in figures);
    if (isPlainList) shortened[name] = shortenList(name, value);
  }
  return { ...shortened, cut: [...cut] };
}

const isComparison = (reply: Reply): reply is Reply & Comparison =>
  'caveats' in reply && 'topics' in reply;

const isSummary = (reply: Reply): reply is Reply & Summary => 'series' in reply;

/** Where the newest `length` periods begin. */
function findFirstStart(figures: readonly Figures[], length: number): string {
  const starts = new Set(figures.flatMap(({ series }) => series.map(({ start }) => start)));
  return [...starts].sort().at(-length) ?? '';
}

/** `to` keeps the alerts that began before it. */
function adviseOnAlerts(dropped: readonly AlertView[]): string {
  const latestStart = Math.max(...dropped.map(({ from }) => Date.parse(from)));
  return `For the rest, call again with to=${iso(latestStart + 1)}, where some may repeat, or for one topic.`;
}
