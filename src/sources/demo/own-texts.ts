import { randomBytes } from 'node:crypto';
import type { Source } from '../../domain/ports/source.ts';
import type { Post } from '../../domain/post.ts';
import { type Clock, iso } from '../../util/time.ts';

const PAGE_SIZE = 100;

/** Sends the user's own lines as new posts at every poll. */
export function ownTextsSource(topic: string, texts: readonly string[], clock: Clock): Source {
  return {
    name: 'test',
    topic,
    account: '',
    async *read(cursor, stop) {
      const createdAt = iso(clock());
      const round = randomBytes(4).toString('hex');
      const posts = texts.map((text, line): Post => {
        const id = `${round}-${String(line + 1).padStart(6, '0')}`;
        return { topic, source: 'test', id, text, createdAt };
      });
      for (let start = 0; start < posts.length && !stop.aborted; start += PAGE_SIZE) {
        // The cursor is the demo's, which shares this topic.
        yield { posts: posts.slice(start, start + PAGE_SIZE), cursor, through: createdAt };
      }
    },
  };
}
