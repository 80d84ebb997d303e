// The settings that belong to no one source, scorer or channel.
import { z } from 'zod';
import { SCORERS } from '../scorers/registry.ts';
import { SOURCES } from '../sources/registry.ts';
import type { SettingTable } from './define.ts';
import { schedule } from './schedule.ts';
import { topicName } from './topic.ts';
import { anyText, checkedBy, findZoneFault, oneOf, secret, serviceUrl } from './values.ts';

const sourceNames = SOURCES.map(({ name }) => name);
const scorerNames = SCORERS.map(({ name }) => name);
const listAsCode = (names: string[]): string => names.map((name) => `\`${name}\``).join(', ');

const sourceList = z
  .string()
  .transform((text) => text.toLowerCase().split(/\s*,\s*/))
  .refine(
    (names) => names.join() === 'test' || names.every((name) => sourceNames.includes(name)),
    `unknown value. Use ${sourceNames.join(', ')} (or several, with commas) or test.`,
  );

const days = z
  .string()
  .regex(
    /^0*[1-9]\d{0,5}$/,
    'not a number of days. Use 1 or more, in digits alone, or unset it to keep posts for ever.',
  )
  .transform(Number);

export const POLLING_SETTINGS = {
  DATA_SOURCE: {
    schema: sourceList,
    whenUnset: 'What the other settings imply, else `test`',
    doc: `One or more of ${listAsCode(sourceNames)}, with commas. \`test\` makes posts up, under the topic \`demo\`, and reads nothing real. With a free scorer and no \`TEST_TEXTS\` it adds a rival, \`demo.rival\``,
  },
  TOPIC: {
    schema: topicName,
    whenUnset: "The query's first term, else `main`",
    doc: 'The name that results are stored under: `#Azure OR #AWS` gives `azure`',
    replacedByTopicsFile: true,
  },
  MOODWIRE_TOPICS: {
    schema: anyText,
    whenUnset: '`topics.json`, if it exists',
    doc: 'The [topics file](#the-topics-file)',
    // The build copies the file into the package, under the usual name.
    deploy: 'never',
  },
  POLL_SCHEDULE: {
    schema: schedule,
    default: '0 */5 * * * *',
    doc: 'Cron in UTC, seconds first; five fields also work',
  },
} satisfies SettingTable;

export const SCORING_SETTINGS = {
  SCORER: {
    schema: oneOf(scorerNames),
    whenUnset: '`azure` if there is a `LANGUAGE_ENDPOINT`, else `embedded`',
    doc: `One of ${listAsCode(scorerNames)}`,
    deploy: 'template',
  },
} satisfies SettingTable;

export const RETENTION_SETTINGS = {
  RETENTION_DAYS: {
    schema: days,
    whenUnset: 'For ever',
    doc: '[Removes older posts](tables.md#retention), and keeps their counts',
  },
} satisfies SettingTable;

export const MESSAGE_SETTINGS = {
  DIGEST_SCHEDULE: {
    schema: schedule,
    doc: 'When the [digest](alerts.md#the-digest) is sent. Cron as in `POLL_SCHEDULE`, but in `MOODWIRE_TIMEZONE`',
  },
  MOODWIRE_TIMEZONE: {
    schema: checkedBy(findZoneFault),
    default: 'UTC',
    doc: "An IANA zone such as `Europe/Paris`, for the digest's schedule and for times in messages",
  },
} satisfies SettingTable;

export const HTTP_SETTINGS = {
  MOODWIRE_API_KEY: {
    schema: secret,
    doc: "The [API's key](api.md) under `moodwire start`. Needed to listen beyond loopback",
    secret: true,
    deploy: 'never',
  },
  MOODWIRE_URL: {
    schema: serviceUrl,
    whenUnset: "The app's own address",
    doc: 'What links to the dashboard start with',
    deploy: 'never',
  },
} satisfies SettingTable;
