import { forApp, forDeployer, roles } from 'roles.bicep'

param name string
param location string
param tags object
param hubName string
param tier 'Standard' | 'Basic'
param partitions int
param retentionDays int
param autoInflateUnits int
param appId string
param deployerId string

var basic = tier == 'Basic'
var inflates = !basic && autoInflateUnits > 0
var hubRoles = [roles.hubSender, roles.hubReceiver]

resource namespace 'Microsoft.EventHub/namespaces@2024-01-01' = {
  name: name
  location: location
  tags: tags
  sku: { name: tier, tier: tier, capacity: 1 }
  properties: {
    disableLocalAuth: true
    minimumTlsVersion: '1.2'
    isAutoInflateEnabled: inflates
    maximumThroughputUnits: inflates ? autoInflateUnits : 0
  }
}

resource hub 'Microsoft.EventHub/namespaces/eventhubs@2024-01-01' = {
  parent: namespace
  name: hubName
  properties: {
    partitionCount: partitions
    messageRetentionInDays: basic ? 1 : retentionDays
  }
}

// Basic has $Default alone.
@batchSize(1)
resource groups 'Microsoft.EventHub/namespaces/eventhubs/consumergroups@2024-01-01' = [
  for group in basic ? [] : ['analyze', 'tail']: {
    parent: hub
    name: group
  }
]

// On the hub, because the receiver's role has no effect on a consumer group.
resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in hubRoles: {
    scope: hub
    name: guid(hub.id, appId, role)
    properties: forApp(role, appId)
  }
]

resource deployerRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in hubRoles: if (!empty(deployerId)) {
    scope: hub
    name: guid(hub.id, deployerId, role)
    properties: forDeployer(role, deployerId)
  }
]

// The endpoint reads https://HOST:443/.
output host string = split(namespace.properties.serviceBusEndpoint, ['/', ':'])[3]
output appGroup string = basic ? '$Default' : 'analyze'
output tailGroup string = basic ? '$Default' : 'tail'
