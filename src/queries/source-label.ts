import { SOURCE_LABELS } from '../sources/registry.ts';

const LABELS: Record<string, string> = {
  ...SOURCE_LABELS,
  test: 'made-up posts',
  hub: 'the event hub',
  import: 'imported files',
};
/** What a source is called within a sentence. */
export const labelSource = (source: string): string => LABELS[source] ?? source;
