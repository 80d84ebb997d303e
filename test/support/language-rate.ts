export interface Rate {
  requests: number;
  /** A second, unless given. */
  perMs?: number;
  /** Azure does not say which it uses. */
  kind?: 'fixed' | 'sliding' | 'bucket';
  /** Whether a refusal carries `Retry-After`, as it does unless told. */
  retryAfter?: boolean;
}

/** Gives a function that admits a request with 0, or refuses it with the milliseconds until there is room. */
export function rateLimiter({
  requests,
  perMs = 1000,
  kind = 'sliding',
}: Rate): (now: number) => number {
  if (kind === 'bucket') {
    const refillMs = perMs / requests;
    let fullAt = 0;
    return (now) => {
      const wait = fullAt + refillMs - perMs - now;
      if (wait > 0) return wait;
      fullAt = Math.max(fullAt, now) + refillMs;
      return 0;
    };
  }

  let expiries: number[] = [];
  return (now) => {
    expiries = expiries.filter((expiry) => expiry > now);
    if (expiries.length >= requests) return Math.min(...expiries) - now;
    expiries.push(kind === 'fixed' ? now - (now % perMs) + perMs : now + perMs);
    return 0;
  };
}
