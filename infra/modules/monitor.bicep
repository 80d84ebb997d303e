// Timers and triggers can die silently while HTTP stays healthy, so these watch from outside the app.
import { roles } from 'roles.bicep'

param location string
param tags object
param insightsName string
param email string
param silenceHours int

var lines = 'traces | extend line = parse_json(message) | extend event = tostring(line.event)'

var rules = [
  {
    name: 'moodwire-polls-stopped'
    description: 'Moodwire has stopped polling. Restart the function app, and see docs/deploy.md.'
    window: silenceHours < 24 ? 'PT${silenceHours}H' : 'P${silenceHours / 24}D'
    query: '${lines} | where event == "poll"'
    operator: 'LessThan'
  }
  {
    name: 'moodwire-hub-unread'
    description: 'Posts published over an hour ago have not been read. Restart the function app before they expire.'
    window: 'P2D'
    // By the poll's start, because its posts can be read before its own line is logged.
    query: join(
      [
        'let lines = ${lines};'
        'let lastRead = coalesce(toscalar(lines | where event == "batch" | summarize max(timestamp)), ago(3d));'
        'lines | where event == "poll" and tolong(line.posts) > 0 and timestamp between (ago(47h) .. ago(1h))'
        '| where timestamp - tolong(line.ms) * 1ms - 1m > lastRead'
      ],
      '\n'
    )
    operator: 'GreaterThanOrEqual'
  }
]

resource insights 'Microsoft.Insights/components@2020-02-02' existing = {
  name: insightsName
}

resource people 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'moodwire'
  location: 'global'
  tags: tags
  properties: {
    groupShortName: 'moodwire'
    enabled: true
    emailReceivers: empty(email) ? [] : [{ name: 'email', emailAddress: email, useCommonAlertSchema: true }]
    armRoleReceivers: empty(email) ? [{ name: 'owners', roleId: roles.owner, useCommonAlertSchema: true }] : []
  }
}

resource alerts 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for rule in rules: {
    name: rule.name
    location: location
    tags: tags
    properties: {
      description: rule.description
      enabled: true
      severity: 1
      scopes: [insights.id]
      evaluationFrequency: 'PT15M'
      windowSize: rule.window
      autoMitigate: true
      // A new workspace has no tables yet.
      skipQueryValidation: true
      criteria: {
        allOf: [
          {
            query: rule.query
            timeAggregation: 'Count'
            operator: rule.operator
            threshold: 1
            failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
          }
        ]
      }
      actions: { actionGroups: [people.id] }
    }
  }
]
