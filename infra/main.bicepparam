// Not main.parameters.json: azd pastes values into that unescaped, so a query with quotes would break it.
using 'main.bicep'

param environmentName = readEnvironmentVariable('AZURE_ENV_NAME', 'moodwire')
param location = readEnvironmentVariable('AZURE_LOCATION', 'eastus2')
param deployerId = readEnvironmentVariable('AZURE_PRINCIPAL_ID', '')

param hubName = readEnvironmentVariable('EVENTHUB_NAME', 'posts')
param hubTier = readEnvironmentVariable('EVENTHUB_TIER', 'Standard')
param hubPartitions = int(readEnvironmentVariable('EVENTHUB_PARTITIONS', '10'))
param hubRetentionDays = int(readEnvironmentVariable('EVENTHUB_RETENTION_DAYS', '7'))
param hubAutoInflateUnits = int(readEnvironmentVariable('EVENTHUB_AUTO_INFLATE_UNITS', '0'))

// The build refuses a scorer that the app does not have.
var chosenScorer = toLower(trim(readEnvironmentVariable('SCORER', '')))
param scorer = empty(chosenScorer) ? 'azure' : chosenScorer
param languageTier = readEnvironmentVariable('LANGUAGE_TIER', 'S')
var records = readEnvironmentVariable('LANGUAGE_DAILY_RECORDS', '')
param languageDailyRecords = int(empty(records) ? '5000' : records)

// azd saves outputs among these values, so the address of the model that was made last time comes back here.
var endpoint = trim(readEnvironmentVariable('LLM_ENDPOINT', ''))
param llmEndpoint = endpoint == readEnvironmentVariable('AZURE_LLM_ENDPOINT', '') ? '' : endpoint
param llmModel = trim(readEnvironmentVariable('LLM_MODEL', ''))
param llmVersion = readEnvironmentVariable('AZURE_LLM_VERSION', '')
param llmSku = readEnvironmentVariable('AZURE_LLM_SKU', 'GlobalStandard')
param llmCapacity = int(readEnvironmentVariable('AZURE_LLM_CAPACITY', '50'))
param llmLocation = readEnvironmentVariable('AZURE_LLM_LOCATION', '')

param instanceMemoryMB = any(int(readEnvironmentVariable('FUNCTIONS_MEMORY_MB', '512')))
param monitorEmail = readEnvironmentVariable('MONITOR_EMAIL', '')
param monitorSilenceHours = any(int(readEnvironmentVariable('MONITOR_SILENCE_HOURS', '1')))

// The build copies the file into the package under this name.
param testTexts = empty(readEnvironmentVariable('TEST_TEXTS', '')) ? '' : 'test-texts.txt'

// `npm run generate` writes the lines of `plain` and `secret`.
var plain = {
  DATA_SOURCE: readEnvironmentVariable('DATA_SOURCE', '')
  TOPIC: readEnvironmentVariable('TOPIC', '')
  POLL_SCHEDULE: readEnvironmentVariable('POLL_SCHEDULE', '')
  MOODWIRE_KEYWORDS: readEnvironmentVariable('MOODWIRE_KEYWORDS', '')
  MOODWIRE_EXCLUDE: readEnvironmentVariable('MOODWIRE_EXCLUDE', '')
  TWITTER_QUERY: readEnvironmentVariable('TWITTER_QUERY', '')
  TWITTER_LANGUAGE: readEnvironmentVariable('TWITTER_LANGUAGE', '')
  TWITTER_LOOKBACK_HOURS: readEnvironmentVariable('TWITTER_LOOKBACK_HOURS', '')
  TWITTER_DAILY_POSTS: readEnvironmentVariable('TWITTER_DAILY_POSTS', '')
  TWITTER_SAMPLING: readEnvironmentVariable('TWITTER_SAMPLING', '')
  TWITTER_API_URL: readEnvironmentVariable('TWITTER_API_URL', '')
  MASTODON_TAGS: readEnvironmentVariable('MASTODON_TAGS', '')
  MASTODON_SERVER: readEnvironmentVariable('MASTODON_SERVER', '')
  BLUESKY_LOOKBACK_HOURS: readEnvironmentVariable('BLUESKY_LOOKBACK_HOURS', '')
  BLUESKY_JETSTREAM_URL: readEnvironmentVariable('BLUESKY_JETSTREAM_URL', '')
  BLUESKY_API_URL: readEnvironmentVariable('BLUESKY_API_URL', '')
  HACKERNEWS_API_URL: readEnvironmentVariable('HACKERNEWS_API_URL', '')
  LLM_DAILY_TOKENS: readEnvironmentVariable('LLM_DAILY_TOKENS', '')
  LLM_REASONING_EFFORT: readEnvironmentVariable('LLM_REASONING_EFFORT', '')
  MOODWIRE_ABOUT: readEnvironmentVariable('MOODWIRE_ABOUT', '')
  RETENTION_DAYS: readEnvironmentVariable('RETENTION_DAYS', '')
  EMAIL_FROM: readEnvironmentVariable('EMAIL_FROM', '')
  ALERT_EMAIL_TO: readEnvironmentVariable('ALERT_EMAIL_TO', '')
  DIGEST_SCHEDULE: readEnvironmentVariable('DIGEST_SCHEDULE', '')
  MOODWIRE_TIMEZONE: readEnvironmentVariable('MOODWIRE_TIMEZONE', '')
}
param settings = toObject(filter(items(plain), item => !empty(item.value)), item => item.key, item => item.value)

var secret = {
  TWITTER_BEARER_TOKEN: readEnvironmentVariable('TWITTER_BEARER_TOKEN', '')
  TWITTER_API_KEY: readEnvironmentVariable('TWITTER_API_KEY', '')
  TWITTER_API_SECRET: readEnvironmentVariable('TWITTER_API_SECRET', '')
  TWITTER_ACCESS_TOKEN: readEnvironmentVariable('TWITTER_ACCESS_TOKEN', '')
  TWITTER_ACCESS_SECRET: readEnvironmentVariable('TWITTER_ACCESS_SECRET', '')
  MASTODON_TOKEN: readEnvironmentVariable('MASTODON_TOKEN', '')
  MOODWIRE_FEEDS: readEnvironmentVariable('MOODWIRE_FEEDS', '')
  LLM_KEY: readEnvironmentVariable('LLM_KEY', '')
  ALERT_SLACK_URL: readEnvironmentVariable('ALERT_SLACK_URL', '')
  ALERT_TEAMS_URL: readEnvironmentVariable('ALERT_TEAMS_URL', '')
  ALERT_DISCORD_URL: readEnvironmentVariable('ALERT_DISCORD_URL', '')
  ALERT_WEBHOOK_URL: readEnvironmentVariable('ALERT_WEBHOOK_URL', '')
  ALERT_WEBHOOK_SECRET: readEnvironmentVariable('ALERT_WEBHOOK_SECRET', '')
  SMTP_URL: readEnvironmentVariable('SMTP_URL', '')
}
param secrets = toObject(filter(items(secret), item => !empty(item.value)), item => item.key, item => item.value)
param secretNames = filter(objectKeys(secret), name => !empty(secret[name]))
