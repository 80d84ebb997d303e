import type { Problem } from '../domain/problem.ts';

/** The Functions host passes a reference on as it is when it cannot fetch the secret. */
export const isKeyVaultReference = (value = ''): boolean => /^@Microsoft\.KeyVault\(/i.test(value);

export const describeUnresolved = (names: string[]): Problem => ({
  code: 'key-vault-unresolved',
  message: `${names.join(', ')}: the Key Vault reference was not resolved.`,
  // Not `azd provision`, which does nothing while the template and its values are unchanged.
  cure:
    "Check that the secret exists and that the app's identity has the role Key Vault Secrets User, then run " +
    '`az rest --method post --url "https://management.azure.com$(azd env get-value AZURE_FUNCTION_APP_ID)' +
    '/config/configreferences/appsettings/refresh?api-version=2022-03-01"`.',
});
