@export()
var roles = {
  blobOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  tableContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
  hubSender: '2b629674-e913-4c01-ae53-ef4638d8f975'
  hubReceiver: 'a638d3c7-ab3a-418d-83e6-5f17a39d4fde'
  languageUser: 'a97b65f3-24c7-4388-baec-2e87135dc908'
  openAiUser: '5e0bd9bd-7b93-4f28-af87-19fc36ad61bd'
  vaultReader: '4633458b-17de-408a-b874-0445c86b69e6'
  metricsPublisher: '3913510d-42f4-4e42-8a64-420c390055eb'
  owner: '8e3af657-a8ff-443c-a75c-2fe8c4bcb635'
}

@description('Naming the type lets the assignment succeed before Entra has heard of the new identity.')
@export()
func forApp(role string, id string) object => {
  roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
  principalId: id
  principalType: 'ServicePrincipal'
}

@description('Names no type, as the deployer may be a person or a pipeline.')
@export()
func forDeployer(role string, id string) object => {
  roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
  principalId: id
}
