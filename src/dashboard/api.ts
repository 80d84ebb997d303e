import { useEffect, useState } from 'preact/hooks';

export type Query = Record<string, string | undefined>;

export class KeyNeeded extends Error {}

const KEY = 'moodwire-key';
// The Functions host gives up at 230 seconds.
const TIMEOUT_MS = 240_000;

export const loadKey = (): string | null => localStorage.getItem(KEY);
export const saveKey = (key: string): void => localStorage.setItem(KEY, key);

export const buildQueryString = (query: Query): string =>
  new URLSearchParams(
    Object.entries(query).filter((pair): pair is [string, string] => !!pair[1]),
  ).toString();

export const buildApiUrl = (route: string, query: Query): string =>
  `api/${route}?${buildQueryString(query)}`;

export async function get(address: string): Promise<Response> {
  const key = loadKey();
  const options = {
    headers: key ? { 'x-functions-key': key } : undefined,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  };
  const response = await fetch(address, options).catch(() => {
    throw new Error('Moodwire is not answering.');
  });
  if (response.ok) return response;
  if (response.status === 401) throw new KeyNeeded();
  const body: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(body.error ?? `Moodwire answered with status ${response.status}.`);
}

export interface Loaded<T> {
  data?: T;
  error?: Error;
  /** The data answers an earlier query. */
  stale?: boolean;
}

/** Loads a route, and again when the query or `tick` changes. What was loaded stays until there is something newer. */
export function useApi<T>(route: string, query: Query | undefined, tick?: number): Loaded<T> {
  const address = query && buildApiUrl(route, query);
  const [state, setState] = useState<Loaded<T> & { address?: string }>({});
  useEffect(() => {
    let wanted = true;
    if (address) {
      get(address)
        .then((response) => response.json())
        .then(
          (data: T) => wanted && setState({ data, address }),
          (error: Error) =>
            wanted && setState((old) => ({ ...(old.address === address && old), error, address })),
        );
    }
    return () => {
      wanted = false;
    };
  }, [address, tick]);
  return address ? { ...state, stale: state.address !== address } : {};
}
