// Which page opens, and which topics it compares.
import type { TopicView } from '../../queries/topics.ts';
import type { View } from '../view.ts';

/** As many as there are styles of line. */
export const MOST_COMPARED = 6;

/** The demo's posts stay stored once real ones are followed, and are no rival of theirs. */
const isLeftFromDemo = ({ polled, sources }: TopicView): boolean =>
  !polled && sources.every((source) => source === 'test');

const listRivals = (all: TopicView[]): TopicView[] => all.filter((one) => !isLeftFromDemo(one));

/** A link to a topic, or to some posts of the first one, is no comparison. */
export function isComparing(view: View, all: TopicView[]): boolean {
  if (view.topic || view.source || view.sentiment || view.search || view.theme || view.at)
    return false;
  return Boolean(view.topics) || listRivals(all).length > 1;
}

export function chooseCompared(view: View, all: TopicView[]): TopicView[] {
  const names = view.topics?.split(',');
  const named = all.filter(({ name }) => names?.includes(name));
  return (named.length > 0 ? named : listRivals(all)).slice(0, MOST_COMPARED);
}

/** The topics taken as one, whose dates the range is chosen by. */
export function mergeTopics(topics: TopicView[]): TopicView {
  return {
    name: '',
    polled: topics.some(({ polled }) => polled),
    sources: [],
    total: Math.min(...topics.map(({ total }) => total)),
    unscored: 0,
    irrelevant: 0,
    from: topics.flatMap(({ from }) => from ?? []).sort()[0],
    to: topics
      .flatMap(({ to }) => to ?? [])
      .sort()
      .at(-1),
  };
}
