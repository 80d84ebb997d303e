import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SENTIMENTS } from '../domain/ports/scorer.ts';
import type { PostsPage } from '../queries/posts.ts';
import { buildQueryString, type Query, useApi } from './api.ts';
import { ExportLink } from './export-link.tsx';
import { labelPostLink, labelSource, moment, periodLabel } from './labels.ts';
import { Failed, Loading } from './notices.tsx';
import type { Change, Period, View } from './view.ts';

const PAGE = '15';
const TYPING_PAUSE_MS = 400;

type Props = {
  filter: Query;
  /** Some of the period's posts were counted and not read. */
  isSample: boolean;
  hasIrrelevant: boolean;
  picked?: Period;
  view: View;
  change: Change;
  now: number;
  refresh(): void;
};

export function Posts({
  filter,
  isSample,
  hasIrrelevant,
  picked,
  view,
  change,
  now,
  refresh,
}: Props): JSX.Element {
  const showsIrrelevant = view.sentiment === 'irrelevant';
  const outcome = showsIrrelevant
    ? { relevant: 'false' }
    : { relevant: 'true', sentiment: view.sentiment };
  const query = { ...filter, ...outcome, search: view.search, theme: view.theme };
  const [typed, setTyped] = useState(view.search ?? '');
  useEffect(
    () => setTyped((text) => (text.trim() === (view.search ?? '') ? text : (view.search ?? ''))),
    [view.search],
  );
  useEffect(() => {
    const timer = setTimeout(
      () => typed.trim() !== (view.search ?? '') && change({ search: typed.trim() }),
      TYPING_PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [typed, view.search]);
  return (
    <section class="card posts" aria-label="Posts" tabIndex={-1}>
      <form onSubmit={(event) => event.preventDefault()}>
        <h2>{isSample ? 'Posts in the sample' : 'Posts'}</h2>
        {picked && (
          <button
            type="button"
            class="chip"
            title="Show the whole range"
            onClick={() => change({ at: '', until: '' })}
          >
            {periodLabel(picked)} ✕
          </button>
        )}
        {view.theme && (
          <button
            type="button"
            class="chip"
            title="Show every theme"
            onClick={() => change({ theme: '', sentiment: '' })}
          >
            Theme: <bdi>{view.theme}</bdi> ✕
          </button>
        )}
        <input
          type="search"
          name="search"
          aria-label="Search"
          placeholder="Search"
          maxLength={200}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
        <select
          aria-label="Sentiment"
          value={view.sentiment ?? ''}
          onChange={(event) => change({ sentiment: event.currentTarget.value })}
        >
          <option value="">Any sentiment</option>
          {[...SENTIMENTS, 'unscored'].map((name) => (
            <option key={name}>{name}</option>
          ))}
          {(hasIrrelevant || showsIrrelevant) && <option>irrelevant</option>}
        </select>
        <ExportLink query={query} label={isSample ? 'Export sample as CSV' : 'Export CSV'} />
      </form>
      <Page key={buildQueryString(query)} {...{ query, now, refresh }} />
    </section>
  );
}

/** A page, and below it the next once that is asked for. It then stops refreshing, so the two go on fitting. */
function Page({
  query,
  now,
  refresh,
}: {
  query: Query;
  now: number;
  refresh(): void;
}): JSX.Element {
  const [heldAt, setHeldAt] = useState<number | undefined>(undefined);
  const { data, error } = useApi<PostsPage>('posts', { ...query, limit: PAGE }, heldAt ?? now);
  if (!data) return error ? <Failed error={error} retry={refresh} /> : <Loading />;
  return (
    <>
      {data.posts.map((post) => (
        <Post key={`${post.source} ${post.postId} ${post.createdAt}`} post={post} />
      ))}
      {data.posts.length === 0 && !heldAt && (
        <p class="empty">{data.cursor ? 'None found so far.' : 'No posts match.'}</p>
      )}
      {data.cursor &&
        (heldAt ? (
          <Page query={{ ...query, cursor: data.cursor }} {...{ now, refresh }} />
        ) : (
          <button type="button" class="more" onClick={() => setHeldAt(now)}>
            Show more
          </button>
        ))}
    </>
  );
}

function Post({ post }: { post: PostsPage['posts'][number] }): JSX.Element {
  const { text, sentiment = 'unscored', createdAt, source, url, reason } = post;
  return (
    <article>
      <p dir="auto">{text}</p>
      <p class="about">
        {post.relevant === false ? (
          <span class="unscored">irrelevant</span>
        ) : (
          <span class={sentiment}>{sentiment}</span>
        )}
        <time dateTime={createdAt}>{moment(Date.parse(createdAt))}</time>
        {url && /^https?:\/\//i.test(url) ? (
          <a href={url} target="_blank" rel="noopener noreferrer">
            {labelPostLink(source)}
          </a>
        ) : (
          <span>{labelSource(source)}</span>
        )}
        {reason && <span>{reason}</span>}
      </p>
    </article>
  );
}
