// One line for each scorer.
export { azure } from './azure/index.ts';
export { embedded } from './embedded/index.ts';
export { llm } from './llm/index.ts';
