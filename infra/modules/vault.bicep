import { forApp, roles } from 'roles.bicep'

param name string
param location string
param tags object
param appId string
@secure()
param secrets object
param secretNames array

var entries = map(secretNames, setting => { setting: setting, name: toLower(replace(setting, '_', '-')) })

// No purge protection, so that `azd down --purge` frees the name.
resource vault 'Microsoft.KeyVault/vaults@2024-11-01' = {
  name: name
  location: location
  tags: tags
  properties: {
    tenantId: subscription().tenantId
    sku: { family: 'A', name: 'standard' }
    enableRbacAuthorization: true
    softDeleteRetentionInDays: 7
  }
}

resource stored 'Microsoft.KeyVault/vaults/secrets@2024-11-01' = [
  for entry in entries: {
    parent: vault
    name: entry.name
    properties: { value: secrets[entry.setting] }
  }
]

resource appRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: vault
  name: guid(vault.id, appId, roles.vaultReader)
  properties: forApp(roles.vaultReader, appId)
}

// With its version, a reference changes when the secret does. Without, the app keeps the old value for up to a day.
output references array = [
  for (entry, index) in entries: {
    name: entry.setting
    value: '@Microsoft.KeyVault(SecretUri=${stored[index].properties.secretUriWithVersion})'
  }
]
