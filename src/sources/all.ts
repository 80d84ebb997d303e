// One line for each source.
export { bluesky } from './bluesky/index.ts';
export { feed } from './feed/index.ts';
export { hackernews } from './hackernews/index.ts';
export { mastodon } from './mastodon/index.ts';
export { twitter } from './twitter/index.ts';
