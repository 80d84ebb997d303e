import type { Reader } from './reader.ts';
import type { LanguageSettings } from './types.ts';
import { oneOf, secret, serviceUrl } from './values.ts';

export function readLanguage(read: Reader): LanguageSettings | undefined {
  const scorer = read.parse('SCORER', oneOf('azure', 'embedded'));
  if (scorer === 'embedded') return undefined;

  const endpoint = read.parse('LANGUAGE_ENDPOINT', serviceUrl);
  const key = read.parse('LANGUAGE_KEY', secret);
  if (scorer === 'azure' && !read.text('LANGUAGE_ENDPOINT')) {
    read.faults.add(
      "LANGUAGE_ENDPOINT: SCORER=azure needs it. Set it to your Language resource's endpoint.",
    );
  }
  return endpoint ? { endpoint, ...(key && { key }) } : undefined;
}
