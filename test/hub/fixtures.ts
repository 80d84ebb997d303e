import { onTestFinished } from 'vitest';
import { startHub } from '../support/hub-server.ts';

export const credential = { getToken: () => Promise.reject(new Error('nobody is signed in')) };

export const post = (id, fields = {}) => ({
  topic: 'azure',
  source: 'twitter',
  id: String(id),
  text: `Post ${id} 🎉`,
  createdAt: '2026-12-21T10:00:00.000Z',
  ...fields,
});

export const texts = (count, prefix = 'text') =>
  Array.from({ length: count }, (_, index) => `${prefix} ${index}`);

export const textOf = ({ body }) => Buffer.from(body).toString();

export async function testHub(options) {
  const hub = await startHub(options);
  onTestFinished(hub.close);
  return hub;
}
