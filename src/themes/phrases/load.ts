import { once } from '../../util/once.ts';

/** The tagger's model is 4 MB, so it loads on first need. */
export const loadExtractor = once(async () => {
  const { createExtractor } = await import('./extractor.ts');
  return createExtractor();
});
