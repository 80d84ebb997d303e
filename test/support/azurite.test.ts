import { TableClient } from '@azure/data-tables';
import { expect, test } from 'vitest';
import { freshTables } from './azurite.ts';

async function emptyTable() {
  const table = TableClient.fromConnectionString(await freshTables(), 'things', {
    allowInsecureConnection: true,
  });
  await table.createTable();
  return table;
}

test('each store is apart from the others', async () => {
  const [mine, yours] = await Promise.all([emptyTable(), emptyTable()]);
  await mine.submitTransaction([['create', { partitionKey: 'p', rowKey: 'r', owner: 'me' }]]);

  expect(await mine.getEntity('p', 'r')).toMatchObject({ owner: 'me' });
  await expect(yours.getEntity('p', 'r')).rejects.toMatchObject({ statusCode: 404 });
});
