targetScope = 'subscription'

@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
@minLength(1)
param location string

@description('Who deploys. They get the roles to query the tables and to run the moodwire commands.')
param deployerId string = ''

param hubName string = 'posts'

@description('Basic is half the price, with one day of retention, no auto-inflate and no consumer group for tail.')
@allowed(['Standard', 'Basic'])
param hubTier string = 'Standard'

@description('Fixed once the hub exists.')
@minValue(1)
@maxValue(32)
param hubPartitions int = 10

@minValue(1)
@maxValue(7)
param hubRetentionDays int = 7

@description('The most throughput units to grow to, or 0 for no growth. Units never shrink by themselves.')
@minValue(0)
@maxValue(40)
param hubAutoInflateUnits int = 0

@description('A Language account is made for azure alone, and a language model for llm alone.')
param scorer string = 'azure'

@allowed(['S', 'F0'])
param languageTier string = 'S'

@minValue(0)
param languageDailyRecords int = 5000

@description('The address of a language model of your own. If empty, llm makes one.')
param llmEndpoint string = ''

@description('The model to deploy, or to ask for at llmEndpoint.')
param llmModel string = ''

@description('If empty, the version that Azure takes by default.')
param llmVersion string = ''

@description('The deployment type. Quota is kept for each type and model.')
param llmSku string = 'GlobalStandard'

@description('In thousands of tokens a minute.')
@minValue(1)
param llmCapacity int = 50

@description('If empty, the region of the rest.')
param llmLocation string = ''

@allowed([512, 2048, 4096])
param instanceMemoryMB int = 512

@description('Who hears from Azure Monitor. If empty, the owners of the subscription.')
param monitorEmail string = ''

@description('How long without a poll counts as stopped.')
@allowed([1, 2, 3, 4, 5, 6, 24, 48])
param monitorSilenceHours int = 1

@description('App settings, by name.')
param settings object = {}

@description('App settings to keep in Key Vault, by name.')
@secure()
param secrets object = {}

@description('The keys of `secrets`. A preview cannot see inside a secure parameter to count them.')
param secretNames array = []

@description('A file in the package for the test source to send.')
param testTexts string = ''

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }
var usesLanguage = scorer == 'azure'
var makesModel = scorer == 'llm' && empty(llmEndpoint)
var model = makesModel && empty(llmModel) ? 'gpt-6-luna' : llmModel
var modelLocation = empty(llmLocation) ? location : llmLocation

// F0 allows 5,000 records a month, and a month can have 31 days.
var dailyRecords = languageTier == 'F0' ? min(languageDailyRecords, 5000 / 31) : languageDailyRecords

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'modules/identity.bicep' = {
  scope: group
  params: { name: 'id-${suffix}', location: location, tags: tags }
}

module storage 'modules/storage.bicep' = {
  scope: group
  params: {
    name: 'st${suffix}'
    location: location
    tags: tags
    appId: identity.outputs.principalId
    deployerId: deployerId
  }
}

module hub 'modules/hub.bicep' = {
  scope: group
  params: {
    name: 'evhns-${suffix}'
    location: location
    tags: tags
    hubName: hubName
    tier: hubTier
    partitions: hubPartitions
    retentionDays: hubRetentionDays
    autoInflateUnits: hubAutoInflateUnits
    appId: identity.outputs.principalId
    deployerId: deployerId
  }
}

module language 'modules/language.bicep' = if (usesLanguage) {
  scope: group
  params: {
    name: 'lang-${suffix}'
    location: location
    tags: tags
    tier: languageTier
    appId: identity.outputs.principalId
    deployerId: deployerId
  }
}

module llm 'modules/llm.bicep' = if (makesModel) {
  scope: group
  params: {
    // An account cannot move, so another region needs another name.
    name: 'llm-${uniqueString(suffix, modelLocation)}'
    location: modelLocation
    tags: tags
    model: model
    version: llmVersion
    sku: llmSku
    capacity: llmCapacity
    appId: identity.outputs.principalId
    deployerId: deployerId
  }
}

module vault 'modules/vault.bicep' = {
  scope: group
  params: {
    name: 'kv-${suffix}'
    location: location
    tags: tags
    secrets: secrets
    secretNames: secretNames
    appId: identity.outputs.principalId
  }
}

module insights 'modules/insights.bicep' = {
  scope: group
  params: { suffix: suffix, location: location, tags: tags, appId: identity.outputs.principalId }
}

module app 'modules/app.bicep' = {
  scope: group
  params: {
    suffix: suffix
    location: location
    tags: tags
    instanceMemoryMB: instanceMemoryMB
    identityName: identity.outputs.name
    insightsName: insights.outputs.name
    storageName: storage.outputs.name
    packageContainer: storage.outputs.packageContainer
    references: vault.outputs.references
    settings: {
      ...settings
      ...(empty(testTexts) ? {} : { TEST_TEXTS: testTexts })
      ...(usesLanguage ? { LANGUAGE_ENDPOINT: language!.outputs.endpoint } : {})
      ...(scorer == 'llm' ? { LLM_ENDPOINT: makesModel ? llm!.outputs.endpoint : llmEndpoint, LLM_MODEL: model } : {})
      SCORER: scorer
      LANGUAGE_DAILY_RECORDS: string(dailyRecords)
      EVENTHUB_CONNECTION__fullyQualifiedNamespace: hub.outputs.host
      EVENTHUB_NAME: hubName
      EVENTHUB_CONSUMER_GROUP: hub.outputs.appGroup
    }
  }
}

module monitor 'modules/monitor.bicep' = {
  scope: group
  params: {
    location: location
    tags: tags
    insightsName: insights.outputs.name
    email: monitorEmail
    silenceHours: monitorSilenceHours
  }
}

// `azd env get-values > .env` turns these into the settings of the moodwire commands.
output AZURE_RESOURCE_GROUP string = group.name
output AZURE_FUNCTION_APP string = app.outputs.name
output AZURE_FUNCTION_APP_ID string = app.outputs.id
output AZURE_STORAGE_ACCOUNT string = storage.outputs.name
output MOODWIRE_URL string = app.outputs.url
output TABLES_CONNECTION__tableServiceUri string = storage.outputs.tableEndpoint
output LANGUAGE_ENDPOINT string = usesLanguage ? language!.outputs.endpoint : ''
output LLM_ENDPOINT string = makesModel ? llm!.outputs.endpoint : llmEndpoint
output LLM_MODEL string = model
output AZURE_LLM_ENDPOINT string = makesModel ? llm!.outputs.endpoint : ''
output EVENTHUB_CONNECTION__fullyQualifiedNamespace string = hub.outputs.host
output EVENTHUB_NAME string = hubName
output EVENTHUB_HOST_GROUP string = hub.outputs.appGroup
output EVENTHUB_TAIL_GROUP string = hub.outputs.tailGroup
