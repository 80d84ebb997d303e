import { forApp, forDeployer, roles } from 'roles.bicep'

param name string
param location string
param tags object
param appId string
param deployerId string

resource account 'Microsoft.Storage/storageAccounts@2025-06-01' = {
  name: name
  location: location
  tags: tags
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }

  resource blobs 'blobServices' = {
    name: 'default'

    resource package 'containers' = {
      name: 'package'
    }
  }

  resource tables 'tableServices' = {
    name: 'default'

    // So that a query works before the first post. The app makes its other tables itself.
    resource results 'tables' = {
      name: 'results'
    }
  }
}

// Blobs hold the host's package, keys, timer locks and hub checkpoints.
resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.blobOwner, roles.tableContributor]: {
    scope: account
    name: guid(account.id, appId, role)
    properties: forApp(role, appId)
  }
]

resource deployerRole 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(deployerId)) {
  scope: account
  name: guid(account.id, deployerId, roles.tableContributor)
  properties: forDeployer(roles.tableContributor, deployerId)
}

output name string = account.name
output packageContainer string = account::blobs::package.name
output tableEndpoint string = account.properties.primaryEndpoints.table
