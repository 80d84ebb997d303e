import { z } from 'zod';
import { TOPIC_NAME } from '../domain/post.ts';
import type { TopicAlerts } from './types.ts';

/** What the user follows. It also holds the keys that the sources declare. */
export interface Topic {
  name: string;
  /** What it is, in a sentence. */
  about?: string;
  /** A code, or `any`. Absent without a topics file. */
  language?: string;
  keywords?: string[];
  exclude?: string[];
  excludeAuthors?: string[];
  /** The words of each of its own themes, by name. */
  themes?: Record<string, string[]>;
  alerts?: TopicAlerts;
  [sourceKey: string]: unknown;
}

export const DEMO_TOPIC = 'demo';
export const DEFAULT_LANGUAGE = 'en';

const NAME_CURE = 'Use 1 to 40 small letters, digits and hyphens.';
const LANGUAGE_FAULT = 'not a language code. Use one such as "en" or "ja", or "any".';

export const topicName = z
  .string(`missing, or not text. ${NAME_CURE}`)
  .trim()
  .regex(TOPIC_NAME, `not a valid name. ${NAME_CURE}`)
  .refine(
    (name) => name !== DEMO_TOPIC,
    `"${DEMO_TOPIC}" is kept for made-up posts. Choose another name.`,
  );

const MAX_ABOUT_LENGTH = 500;
const ABOUT_FAULT = `not a sentence of 1 to ${MAX_ABOUT_LENGTH} characters. Write it as "Zed, the code editor".`;

export const aboutText = z
  .string(ABOUT_FAULT)
  .trim()
  .min(1, ABOUT_FAULT)
  .max(MAX_ABOUT_LENGTH, ABOUT_FAULT);

export const languageCode = z
  .string(LANGUAGE_FAULT)
  .trim()
  .toLowerCase()
  .regex(/^[a-z]{2,3}(-[a-z]{2,4})?$/, LANGUAGE_FAULT);

/** The language to keep posts in, or nothing to keep all. */
export const toLanguageFilter = (language?: string): string | undefined =>
  language === 'any' ? undefined : language;

/** A topic's name made from a search term: `#Café` gives `cafe`. Empty if it has no Latin letter or digit. */
export function slugify(term: string): string {
  const plain = term.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = plain.match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, 40).replace(/-$/, '');
}
