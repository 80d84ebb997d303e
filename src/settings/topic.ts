import { z } from 'zod';
import { TOPIC_NAME } from '../domain/post.ts';
import type { TopicAlerts } from './types.ts';

/** What the user follows, and what to ask each source. */
export interface Topic {
  name: string;
  /** A code, or `any`. */
  language: string;
  twitter?: string;
  mastodon?: string[];
  alerts?: TopicAlerts;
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

export const languageCode = z
  .string(LANGUAGE_FAULT)
  .trim()
  .toLowerCase()
  .regex(/^[a-z]{2,3}(-[a-z]{2,4})?$/, LANGUAGE_FAULT);
