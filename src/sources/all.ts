// One line for each source.
export { mastodon } from './mastodon/index.ts';
export { twitter } from './twitter/index.ts';
