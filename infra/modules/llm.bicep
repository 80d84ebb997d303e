import { forApp, forDeployer, roles } from 'roles.bicep'

param name string
param location string
param tags object
param model string
param version string
param sku string
param capacity int
param appId string
param deployerId string

resource account 'Microsoft.CognitiveServices/accounts@2025-06-01' = {
  name: name
  location: location
  tags: tags
  kind: 'AIServices'
  sku: { name: 'S0' }
  properties: {
    // Entra sign-in works only on a subdomain of the account's own.
    customSubDomainName: name
    disableLocalAuth: true
    publicNetworkAccess: 'Enabled'
  }
}

// Named after its model, so that LLM_MODEL means the same here as with any other endpoint.
resource deployment 'Microsoft.CognitiveServices/accounts/deployments@2025-06-01' = {
  parent: account
  name: model
  sku: { name: sku, capacity: capacity }
  properties: {
    model: { format: 'OpenAI', name: model, ...(empty(version) ? {} : { version: version }) }
  }
}

resource appRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: account
  name: guid(account.id, appId, roles.openAiUser)
  properties: forApp(roles.openAiUser, appId)
}

resource deployerRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(deployerId)) {
  scope: account
  name: guid(account.id, deployerId, roles.openAiUser)
  properties: forDeployer(roles.openAiUser, deployerId)
}

output endpoint string = 'https://${name}.openai.azure.com/openai/v1'
