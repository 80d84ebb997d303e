// A post's record is whatever its author's app wrote, so any part may be missing or of the wrong type.
import { normalizeLanguage } from '../../domain/language.ts';
import { getField } from './events.ts';

const isText = (value: unknown): value is string => typeof value === 'string';

const toList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export function readText(record: unknown): string {
  const text = getField(record, 'text');
  return isText(text) ? text : '';
}

export const readLanguages = (record: unknown): string[] =>
  toList(getField(record, 'langs'))
    .filter(isText)
    .flatMap((tag) => normalizeLanguage(tag) ?? []);

/** `NaN` if it has none. A time without a zone would depend on this machine's. */
export function readClaimedTime(record: unknown): number {
  const time = getField(record, 'createdAt');
  return isText(time) && /(Z|[+-]\d\d:\d\d)$/.test(time) ? Date.parse(time) : Number.NaN;
}

/** The whole addresses of its links, which the text may cut short, and of its link card. */
export function readLinks(record: unknown): string[] {
  const uris = [getField(getField(getField(record, 'embed'), 'external'), 'uri')];
  for (const facet of toList(getField(record, 'facets')))
    for (const feature of toList(getField(facet, 'features'))) uris.push(getField(feature, 'uri'));
  return uris.filter(isText);
}
