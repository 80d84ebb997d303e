import type { TokenCredential } from '@azure/identity';

/** Looks for an Entra sign-in only when a service without a key first needs one. */
export function createEntraCredential(): TokenCredential {
  let credential: Promise<TokenCredential> | undefined;
  return {
    async getToken(scopes, options) {
      credential ??= import('@azure/identity').then(
        (identity) => new identity.DefaultAzureCredential(),
      );
      return (await credential).getToken(scopes, options);
    },
  };
}
