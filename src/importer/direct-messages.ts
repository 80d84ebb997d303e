const PUBLIC_OR_FOLLOWERS = /(^|[#:])Public$|\/followers$/;

/** Mastodon's outbox holds direct messages too. They are the activities addressed to single people alone. */
export function isDirectMessage({ type, to, cc }: Record<string, unknown>): boolean {
  if (type !== 'Create' || !Array.isArray(to)) return false;
  return ![to, cc].flat().some((audience) => PUBLIC_OR_FOLLOWERS.test(String(audience)));
}
