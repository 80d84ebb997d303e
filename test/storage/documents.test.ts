import { expect, test } from 'vitest';
import { documents } from '../../src/storage/stores/documents.ts';
import { proxiedTables } from '../support/parts.ts';

const increment = (n = 0) => n + 1;

test('writers in several processes lose no update', async () => {
  const { open } = await proxiedTables();
  const processes = [1, 2, 3].map(() => documents(open('state'), 'count'));
  await Promise.all(
    processes.flatMap((counts) => Array.from({ length: 10 }, () => counts.update('n', increment))),
  );
  expect(await processes[0].get('n')).toBe(30);
});

test('a write whose answer is lost counts once', async () => {
  const { open, proxy } = await proxiedTables();
  const counts = documents(open('state'), 'count');
  await counts.update('n', increment);
  const faults = ['lose-answer'];
  proxy.fault = () => faults.pop();
  expect(await counts.update('n', increment)).toBe(2);
  expect(await counts.get('n')).toBe(2);
});

test('declining to change rests on the current value, not a remembered one', async () => {
  const { open } = await proxiedTables();
  const [mine, theirs] = [1, 2].map(() => documents(open('state'), 'count'));
  await mine.update('n', () => 1);
  await theirs.update('n', () => 2);
  expect(await mine.update('n', (n) => (n === 2 ? 3 : undefined))).toBe(3);
});
