import type { TokenCredential } from '@azure/identity';
import { getMessage, ProblemError, quoteService } from '../domain/problem.ts';
import type { HubSettings } from '../settings/types.ts';

/** The consumer group being read, and the setting that chose it. */
export interface ConsumerGroup {
  name: string;
  setting: 'EVENTHUB_CONSUMER_GROUP' | 'EVENTHUB_TAIL_GROUP';
}

const NAMESPACE_SETTING = 'EVENTHUB_CONNECTION__fullyQualifiedNamespace';

/** Whether trying again in a moment could help. */
export const isTransient = (error: unknown): boolean =>
  error instanceof ProblemError && ['hub-unreachable', 'hub-busy'].includes(error.problem.code);

/** Words an error from the SDK, or a raw one from AMQP, for the user. `group` is absent when sending. */
export function toHubError(
  error: unknown,
  settings: HubSettings,
  group?: ConsumerGroup,
): ProblemError {
  if (error instanceof ProblemError) return error;

  const { code, condition, description } = Object(error) as Record<string, string | undefined>;
  const usesKey = 'connectionString' in settings.connection;
  const setting = usesKey ? 'EVENTHUB_CONNECTION' : NAMESPACE_SETTING;
  const hub = `event hub "${settings.name}"`;
  const detail = quoteService(
    description ?? (getMessage(error) || String(code)),
    listSecrets(settings),
  );
  const failure = (code: string, what: string, cure: string) =>
    new ProblemError({
      code,
      message: `${what} (${detail}).`,
      cure,
      needsAction: code === 'hub-unauthorized',
    });

  const access = group
    ? { action: 'read', right: 'Listen', role: 'Receiver' }
    : { action: 'send', right: 'Send', role: 'Sender' };

  switch (condition ?? code) {
    case 'amqp:unauthorized-access':
    case 'UnauthorizedError':
      return failure(
        'hub-unauthorized',
        `The ${hub} refused to let Moodwire ${access.action}`,
        usesKey
          ? `Set ${setting} to a current connection string whose policy has the ${access.right} right.`
          : `Give this identity the role Azure Event Hubs Data ${access.role} on the namespace in ${setting}.`,
      );
    case 'amqp:not-found':
    case 'ServiceCommunicationError':
    case 'MessagingEntityNotFoundError': {
      const missing = group ? `${hub}, or its consumer group "${group.name}",` : hub;
      const names = group ? `EVENTHUB_NAME or ${group.setting}` : 'EVENTHUB_NAME';
      return failure(
        'hub-not-found',
        `The ${missing} does not exist`,
        `Create it, or correct ${names}.`,
      );
    }
    case 'amqp:link:stolen':
    case 'ReceiverDisconnectedError':
      return failure(
        'hub-locked',
        `An exclusive reader, such as the Functions host, holds the consumer group "${group?.name}"`,
        `Set ${group?.setting} to another consumer group, or stop that reader.`,
      );
    case 'com.microsoft:entity-disabled':
    case 'MessagingEntityDisabledError':
      return failure(
        'hub-disabled',
        `The ${hub} is disabled`,
        'Set it to Active in Azure, or correct EVENTHUB_NAME.',
      );
    case 'com.microsoft:server-busy':
    case 'ServerBusyError':
    case 'amqp:resource-limit-exceeded':
    case 'QuotaExceededError':
      return failure(
        'hub-busy',
        `The ${hub} is at one of its limits`,
        `If this lasts, add throughput units to the namespace in ${setting}, or stop some of its other clients.`,
      );
    default:
      return failure(
        'hub-unreachable',
        `The ${hub} cannot be reached`,
        `Check ${setting}, that the hub is running, and that the network allows AMQP (port 5671).`,
      );
  }
}

/** Quotes nothing: the SDK's own message holds the whole connection string. */
export const badConnection = (): ProblemError =>
  new ProblemError({
    code: 'hub-bad-connection',
    message: 'EVENTHUB_CONNECTION is not a connection string for this event hub.',
    cure: 'Copy it again from the shared access policies of the hub or its namespace.',
  });

/** Tells a failed sign-in from a hub that is down, which the SDK's errors do not. */
export const withSignInErrors = (credential: TokenCredential): TokenCredential => ({
  async getToken(scopes, options) {
    try {
      return await credential.getToken(scopes, options);
    } catch (error) {
      throw new ProblemError({
        code: 'hub-sign-in',
        message: `Moodwire could not sign in to Entra for ${NAMESPACE_SETTING} (${quoteService(getMessage(error))}).`,
        cure: 'Run `az login`, give the app a managed identity, or set EVENTHUB_CONNECTION to a connection string.',
      });
    }
  },
});

function listSecrets({ connection }: HubSettings): (string | undefined)[] {
  if (!('connectionString' in connection)) return [];
  const secrets = connection.connectionString.matchAll(
    /(?:SharedAccessKey\s*=|\bsig=)\s*([^;&\s]+)/gi,
  );
  return Array.from(secrets, (match) => match[1]);
}
