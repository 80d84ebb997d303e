// Arranges a digest as sections of plain text, which every format then marks up and escapes.
import { clip, MAX_MESSAGE, type Paragraph, quotePost } from '../channels/message.ts';
import { pluralize } from '../util/wording.ts';
import type { Bar, Digest, TopicDigest } from './digest.ts';

const MAX_NOTES = 4;

export interface Section {
  heading?: string;
  paragraphs: Paragraph[];
  bars?: Bar[];
  /** To the dashboard. */
  link?: string;
}

export interface Layout {
  title: string;
  sections: Section[];
}

type Detail = 'full' | 'no-posts' | 'brief';

export function layOutDigest(
  digest: Digest,
  detail: Detail = 'full',
  topicsShown = digest.topics.length,
): Layout {
  const layOutNotes = (heading: string, notes: string[]): Section[] => {
    if (notes.length === 0) return [];
    const texts = detail === 'brief' ? [notes.join(' ')] : abridge(notes);
    return [{ heading, paragraphs: toParagraphs(texts) }];
  };
  return {
    title: digest.title,
    sections: [
      ...digest.topics.slice(0, topicsShown).map((topic) => layOutTopic(topic, detail)),
      ...layOutRest(digest.topics.slice(topicsShown), digest.link),
      ...layOutNotes('Share of voice', digest.shareOfVoice),
      ...layOutNotes('Spent', digest.spending),
      ...layOutNotes('What Moodwire could not see', digest.unseen),
    ],
  };
}

/** The fullest message that fits. Posts go first, then themes and the text of alerts, and then the last topics. */
export function fitDigest<Message>(
  digest: Digest,
  format: (layout: Layout) => Message,
  fits: (message: Message) => boolean,
): Message {
  for (const detail of ['full', 'no-posts'] as const) {
    const message = format(layOutDigest(digest, detail));
    if (fits(message)) return message;
  }
  for (let shown = digest.topics.length; shown > 0; shown--) {
    const message = format(layOutDigest(digest, 'brief', shown));
    if (fits(message)) return message;
  }
  return format(layOutDigest(digest, 'brief', 0));
}

function layOutTopic(topic: TopicDigest, detail: Detail): Section {
  const { summary, themes, alerts, alertCount, unseen, bars, link } = topic;
  const heading = topic.madeUp ? `${topic.topic} (made up)` : topic.topic;
  if (detail === 'brief') {
    const raised = alertCount > 0 ? ` ${pluralize(alertCount, 'alert')}.` : '';
    return { heading, paragraphs: toParagraphs([summary + raised, unseen.join(' ')]), link };
  }
  const earlier = alertCount - alerts.length;
  const texts = [
    summary,
    ...abridge(unseen),
    themes,
    ...alerts.map(({ message }) => `Alert: ${message}`),
    earlier > 0 ? `And ${pluralize(earlier, 'earlier alert')}.` : '',
  ];
  const posts = detail === 'full' ? topic.posts.map(quotePost) : [];
  return { heading, paragraphs: [...toParagraphs(texts), ...posts], bars, link };
}

function layOutRest(topics: readonly TopicDigest[], link: string): Section[] {
  if (topics.length === 0) return [];
  const alerted = topics.filter(({ alertCount }) => alertCount > 0).length;
  const incomplete = topics.filter(({ unseen }) => unseen.length > 0).length;
  const text = `No room for ${pluralize(topics.length, 'more topic')}: ${alerted} with alerts, and ${incomplete} not seen in full.`;
  return [{ paragraphs: [{ text }], link }];
}

const abridge = (notes: readonly string[]): readonly string[] =>
  notes.length > MAX_NOTES + 1
    ? [...notes.slice(0, MAX_NOTES), `And ${notes.length - MAX_NOTES} more such notes.`]
    : notes;

const toParagraphs = (texts: readonly string[]): Paragraph[] =>
  texts.filter(Boolean).map((text) => ({ text: clip(text, MAX_MESSAGE) }));
