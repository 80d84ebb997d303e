// Kinds of value that several settings share. Each message follows the setting's name.
import { z } from 'zod';

export function oneOf<const T extends string>(choices: readonly T[]): z.ZodType<T, string> {
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices);
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(choices, `unknown value. Use ${list}.`));
}

export const anyText = z.string();

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, 'not a whole number. Use digits alone, such as 1000, or 0.')
  .transform(Number);

/** From 0 to `max`, perhaps with a fraction. */
export const numberUpTo = (max: number, fault: string): z.ZodType<number, string> =>
  z
    .string()
    .regex(/^\d+(\.\d+)?$/, fault)
    .transform(Number)
    .pipe(z.number(fault).max(max, fault));

/** Goes into an HTTP header, where a stray character would fail with an error that quotes it. */
export const secret = z
  .string()
  .regex(/^[!-~]+$/, 'holds a space or a character that no key has. Paste the key again, alone.');

export const serviceUrl = checkedBy(findUrlFault).transform((url) =>
  new URL(url).href.replace(/\/+$/, ''),
);

/** A string in which `findFault` finds nothing wrong. */
export function checkedBy(
  findFault: (value: string) => string | undefined,
  string = z.string(),
): z.ZodString {
  return string.superRefine((value, context) => {
    const fault = findFault(value);
    if (fault) context.addIssue(fault);
  });
}

export function findUrlFault(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    return 'not a web address. Give one that starts with https://.';
  if (url.protocol === 'http:' && !isLoopback(url))
    return 'plain http is for loopback addresses only. Use https.';
  if (url.username || url.password || /[?#]/.test(text))
    return 'has a password, ? or # in it. Give the address alone.';
  return undefined;
}

/** The same, for an address that carries a signature in its query. */
export const findSignedUrlFault = (text: string): string | undefined =>
  findUrlFault(text.replace(/\?.*/, ''));

export const isLoopback = (url: URL): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(url.hostname);

export function findZoneFault(timeZone: string): string | undefined {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return undefined;
  } catch {
    return 'not a time zone. Use an IANA name, such as Europe/Paris.';
  }
}
