// The test hub's two request-and-reply nodes: $cbs checks tokens, and $management describes the hub.
import { createHmac } from 'node:crypto';
import rhea from 'rhea';
import type { HubStore } from './hub-store.ts';

export type Right = 'send' | 'listen';

export const POLICIES: Record<string, Right[]> = {
  both: ['send', 'listen'],
  send: ['send'],
  listen: ['listen'],
};

export const notFound = (path: string) => ({
  condition: 'amqp:not-found',
  description: `The messaging entity '${path}' could not be found.`,
});

const reply = (status: number, description: string, body?: unknown) => ({
  body,
  application_properties: {
    'status-code': rhea.types.wrap_int(status),
    'status-description': description,
  },
});

export type Request = Required<rhea.Message>;

type Signer = { key: string; clock: () => number };

const BAD_SIGNATURE = 'InvalidSignature: The token has an invalid signature.';

/** The rights that a shared access signature proves, if it is sound. */
function rightsOf(token: unknown, { key, clock }: Signer): Right[] | undefined {
  const fields = String(token).replace('SharedAccessSignature ', '').split('&');
  const { sr, se, sig = '', skn } = Object.fromEntries(fields.map((field) => field.split('=')));
  const expected = createHmac('sha256', key).update(`${sr}\n${se}`).digest('base64');
  return decodeURIComponent(sig) === expected && se * 1000 > clock() ? POLICIES[skn] : undefined;
}

/** Adds what the token proves to `claims`, by the path that it is for. */
export function putToken(request: Request, signer: Signer, claims: Map<string, Right[]>) {
  const rights = rightsOf(request.body, signer);
  if (!rights) return reply(401, BAD_SIGNATURE);
  claims.set(request.application_properties.name.replace(/^sb:\/\/[^/]+\//, ''), rights);
  return reply(202, 'Accepted');
}

export function describeHub(request: Request, signer: Signer, hubName: string, store: HubStore) {
  const { name, partition: id, security_token: token } = request.application_properties;
  if (!rightsOf(token, signer)) return reply(401, BAD_SIGNATURE);
  if (name !== hubName) return reply(404, notFound(name).description);
  if (id === undefined) {
    return reply(200, 'OK', {
      name,
      created_at: store.createdOn,
      partition_ids: store.partitions.map(({ id }) => id),
    });
  }
  const partition = store.partition(id);
  if (!partition) return reply(400, 'The specified partition is invalid.');
  return reply(200, 'OK', {
    name,
    partition: id,
    begin_sequence_number: partition.last ? partition.first : -1,
    last_enqueued_sequence_number: partition.next - 1,
    last_enqueued_offset: partition.last?.offset ?? '-1',
    last_enqueued_time_utc: new Date(partition.last?.enqueuedAt ?? 0),
    is_partition_empty: partition.events.length === 0,
  });
}
