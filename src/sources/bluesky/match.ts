import { normalizeLanguage } from '../../domain/language.ts';
import { createKeywordIndex } from '../../text/keywords.ts';
import { readLanguages, readLinks, readText } from './record.ts';
import type { BlueskySubscription } from './settings.ts';

type Interest = Pick<BlueskySubscription, 'keywords' | 'language'>;

/** A link's query holds trackers, and a link to a profile or a post holds somebody's handle. */
const NO_MENTION = /[?#].*|^https:\/\/bsky\.app\/profile\/.*/s;

/** Gives the topics that a post's record belongs to. */
export function createPostMatcher<Topic extends Interest>(
  topics: readonly Topic[],
): (record: unknown) => Topic[] {
  const findTopics = createKeywordIndex(topics.map((topic) => [topic, topic.keywords] as const));

  return (record) => {
    let text = readText(record);
    // A post without words has no mood to score.
    if (!text.trim()) return [];
    // The bar keeps a phrase from running on into a link.
    for (const link of readLinks(record)) text += ` | ${link.replace(NO_MENTION, '')}`;
    return findTopics(text).filter(({ language }) => isInLanguage(record, language));
  };
}

/** A post that names no language is kept. */
function isInLanguage(record: unknown, language?: string): boolean {
  if (!language) return true;
  const named = readLanguages(record);
  return named.length === 0 || named.includes(normalizeLanguage(language) ?? language);
}
