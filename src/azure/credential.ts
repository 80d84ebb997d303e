import type { TokenCredential } from '@azure/identity';
import { once } from '../util/once.ts';

/** Looks for an Entra sign-in only when a service without a key first needs one. */
export function createEntraCredential(): TokenCredential {
  const load = once(async () => {
    const { DefaultAzureCredential } = await import('@azure/identity');
    return new DefaultAzureCredential();
  });
  return { getToken: async (scopes, options) => (await load()).getToken(scopes, options) };
}
