// What the Functions worker hands to `@azure/functions`, oddities included.

export interface TriggerEvent {
  body: string | Uint8Array;
  sequenceNumber?: number;
  offset?: string;
  enqueuedAt?: string;
}

const json = (value: unknown) => ({ json: JSON.stringify(value) });

const long = (value: number) => ({
  low: value | 0,
  high: Math.floor(value / 2 ** 32),
  unsigned: false,
});

/** As .NET writes a time: seven decimals and no Z. */
const dotNetTime = (time: string) => `${new Date(time).toISOString().slice(0, -1)}0000`;

export const timerMessage = (isPastDue: boolean) => ({
  data: json({ Schedule: { AdjustForDST: true }, ScheduleStatus: null, IsPastDue: isPastDue }),
});

/** A `partition` of null leaves the partition context out. */
export function hubMessage(binding, events: TriggerEvent[], partition: string | null) {
  if (binding.cardinality !== 'many')
    throw new Error('Only a trigger with cardinality "many" takes a batch.');
  const system = events.map(({ sequenceNumber, offset, enqueuedAt }, index) => ({
    SequenceNumber: sequenceNumber ?? index,
    Offset: offset ?? String((sequenceNumber ?? index) * 512),
    PartitionKey: null,
    EnqueuedTimeUtc: dotNetTime(enqueuedAt ?? new Date().toISOString()),
  }));
  return {
    data: bodiesAs(
      binding.dataType,
      events.map(({ body }) => Buffer.from(body)),
    ),
    triggerMetadata: {
      ...(partition !== null && { PartitionContext: json({ PartitionId: partition }) }),
      SequenceNumberArray: {
        collectionSint64: { sint64: system.map((each) => long(each.SequenceNumber)) },
      },
      OffsetArray: {
        collectionString: {
          string: system.map(({ Offset }) => (/^\d+$/.test(Offset) ? Offset : '-1')),
        },
      },
      EnqueuedTimeUtcArray: json(system.map((each) => each.EnqueuedTimeUtc)),
      PartitionKeyArray: { collectionString: { string: [] } },
      PropertiesArray: json(events.map(() => ({}))),
      SystemPropertiesArray: json(system),
    },
  };
}

function bodiesAs(dataType: string | undefined, bodies: Buffer[]) {
  if (dataType === 'binary') return { collectionBytes: { bytes: bodies } };
  if (dataType === 'string')
    return { collectionString: { string: bodies.map(String).filter(Boolean) } };
  // The host parses each body itself, and one that is not JSON fails the batch.
  return json(bodies.map((body) => JSON.parse(String(body))));
}

export async function httpMessage(request: Request, params: Record<string, string>) {
  const headers = Object.fromEntries(request.headers);
  const query = Object.fromEntries(new URL(request.url).searchParams);
  const body = request.body ? { bytes: Buffer.from(await request.arrayBuffer()) } : undefined;
  return {
    data: { http: { method: request.method, url: request.url, headers, query, params, body } },
    triggerMetadata: {
      ...Object.fromEntries(Object.entries(params).map(([key, string]) => [key, { string }])),
      Headers: json(headers),
      Query: json(query),
    },
  };
}
