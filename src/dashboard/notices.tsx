import type { JSX } from 'preact';

export const Loading = (): JSX.Element => (
  <p class="empty" role="status">
    Loading…
  </p>
);

export function Failed({ error, retry }: { error?: Error; retry(): void }): JSX.Element | null {
  return error ? (
    <p class="notice bad" role="alert">
      {error.message}{' '}
      <button type="button" class="link" onClick={retry}>
        Try again
      </button>
    </p>
  ) : null;
}
