// The parts of a post that are not its words, as sources for regular expressions with the flag `u`.

export const LINK = String.raw`https?://\S+`;

const MASTODON_HANDLE = String.raw`@[\w.-]+@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+`;
const BLUESKY_HANDLE = String.raw`@[\w-]+(?:\.[\w-]+)+`;
const PLAIN_HANDLE = String.raw`@\w+`;

/** `@bob@host.example`, `@alice.bsky.social` or `@carol`. */
export const HANDLE = [MASTODON_HANDLE, BLUESKY_HANDLE, PLAIN_HANDLE].join('|');
