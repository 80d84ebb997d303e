import { defineScorer } from '../define.ts';

export const embedded = defineScorer({
  name: 'embedded',
  label: 'The embedded model',
  requires: 'SCORER=embedded',
  settings: {},
  configure: () => ({}),
  async create() {
    const { embeddedScorer } = await import('./scorer.ts');
    return embeddedScorer();
  },
});
