// released.json holds what the first release stored for each file, given those flags.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { importRows, priceImport } from '../../src/pipeline/ingest/import.ts';
import { memoryTables } from '../support/memory-tables.ts';
import { contextOn, never, stored } from '../support/parts.ts';
import { readRows, surveyFile } from './read-posts.ts';

const cases = JSON.parse(readFileSync(join(import.meta.dirname, 'released.json'), 'utf8'));

test.each(cases)(
  '$file, imported with $flags, is not doubled',
  async ({ file, content, posts, endTexts }) => {
    const context = contextOn(memoryTables());
    const released = posts.map((post) => ({ line: 1, post: { ...post, topic: 't' } }));
    await importRows(context, Readable.from(released), { stop: never });
    const before = await stored(context);

    const path = content ? file : join(import.meta.dirname, 'files', file);
    const found = await surveyFile(path, content);
    const isKnown = found.formerEndTexts.some((text) => endTexts.includes(text));
    const date = isKnown ? posts[0].createdAt : undefined;
    const rows = await readRows(path, content, { formerlyUndated: date });
    const report = await importRows(context, Readable.from(rows), { stop: never });

    // Reddit's rows with only a title were skipped, and are new.
    const added = file === 'reddit-praw.csv' ? 2 : 0;
    expect(report.stored).toBe(added);
    expect(report.alreadyThere).toBeGreaterThan(0);
    expect(await stored(context)).toHaveLength(before.length + added);
    expect(await priceImport(context, Readable.from(rows))).toBe(0);
  },
);
