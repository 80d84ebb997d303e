import { forApp, forDeployer, roles } from 'roles.bicep'

param name string
param location string
param tags object
param tier 'S' | 'F0'
param appId string
param deployerId string

resource account 'Microsoft.CognitiveServices/accounts@2025-06-01' = {
  name: name
  location: location
  tags: tags
  kind: 'TextAnalytics'
  sku: { name: tier }
  properties: {
    // Entra sign-in works only on a subdomain of the account's own.
    customSubDomainName: name
    disableLocalAuth: true
    publicNetworkAccess: 'Enabled'
  }
}

resource appRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: account
  name: guid(account.id, appId, roles.languageUser)
  properties: forApp(roles.languageUser, appId)
}

resource deployerRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(deployerId)) {
  scope: account
  name: guid(account.id, deployerId, roles.languageUser)
  properties: forDeployer(roles.languageUser, deployerId)
}

output endpoint string = account.properties.endpoint
