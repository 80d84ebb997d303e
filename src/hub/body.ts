/** Any event's body as bytes. Other senders may use AMQP's typed bodies, or several data sections. */
export function toBytes(body: unknown): Uint8Array {
  if (body instanceof Uint8Array) return body;
  if (typeof body === 'string') return Buffer.from(body);
  if (Array.isArray(body) && body.every((part) => part instanceof Uint8Array))
    return Buffer.concat(body);
  try {
    const json = body === null ? undefined : JSON.stringify(body);
    return Buffer.from(json ?? '');
  } catch {
    // Nested too deeply to write out. An empty body becomes a dead letter, where a throw would block the partition.
    return Buffer.alloc(0);
  }
}
