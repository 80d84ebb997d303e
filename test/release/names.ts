// Lists the public names of a built checkout, from what the program itself says.
import { join } from 'node:path';
import { TableClient } from '@azure/data-tables';
import { workspace } from '../support/cli.ts';
import { startFunctionsHost } from '../support/functions-host.ts';
import { startHub } from '../support/hub-server.ts';

/** `tables` is the connection string of an empty store. Each name is a line such as `flag results --limit`. */
export async function listPublicNames(checkout: string, tables: string): Promise<string[]> {
  const hub = await startHub();
  const settings = { TABLES_CONNECTION: tables, TEST_TEXTS: 'line.txt' };
  const user = workspace(
    settings,
    { 'line.txt': 'What a good day' },
    join(checkout, 'dist/cli.js'),
  );
  try {
    await user.run(['poll']);
    const lists = await Promise.all([
      listCommands(user),
      listRoutes(user),
      listColumns(user, tables),
      listFunctions(checkout, user.folder, {
        ...settings,
        EVENTHUB_CONNECTION: hub.connectionString,
      }),
    ]);
    return lists.flat().sort();
  } finally {
    await Promise.all([user.close(), hub.close()]);
  }
}

async function listCommands(user) {
  const help = (await user.run(['--help'])).stdout.split('Commands:')[1];
  const names = [];
  for (const [, command] of help.matchAll(/^ {2}(?!help)([a-z]+)/gm)) {
    const flags = (await user.run([command, '--help'])).stdout.matchAll(/^ {2}(--[a-z-]+)/gm);
    names.push(`command ${command}`, ...[...flags].map(([, flag]) => `flag ${command} ${flag}`));
  }
  return names;
}

async function listRoutes(user) {
  const { url } = await user.start();
  const { paths } = await (await fetch(`${url}/api/openapi.json`)).json();
  return Object.entries(paths).flatMap(([path, { get }]) => [
    `route ${path}`,
    ...(get?.parameters ?? []).flatMap(({ name, schema }) =>
      listFields(`parameter ${path} ${name}`, schema),
    ),
    ...listFields(`field ${path} `, get?.responses[200].content['application/json']?.schema ?? {}),
  ]);
}

function listFields(name, schema) {
  return [
    ...(name.endsWith(' ') ? [] : [name]),
    ...(schema.enum ?? []).map((value) => `${name} = ${value}`),
    ...(schema.items ? listFields(name, schema.items).slice(1) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) =>
      listFields(`${name}.${key}`, inner),
    ),
  ];
}

async function listColumns(user, tables) {
  const header = (await user.run(['results', '--format', 'csv'])).stdout.trim().split('\r\n')[0];
  // With its place, because a program may read a CSV by position.
  const names = new Set(header.split(',').map((column, index) => `csv ${column} at ${index + 1}`));
  for (const table of ['results', 'rollups']) {
    const client = TableClient.fromConnectionString(tables, table, {
      allowInsecureConnection: true,
    });
    for await (const row of client.listEntities()) {
      for (const column of Object.keys(row)) names.add(`column ${table} ${column}`);
    }
  }
  return [...names];
}

async function listFunctions(checkout, cwd, env) {
  const host = await startFunctionsHost(join(checkout, 'dist/functions.js'), { env, cwd });
  await host.close();
  return Object.keys(host.functions).map((name) => `function ${name}`);
}
