import type { JSX } from 'preact';
import { loadKey, saveKey } from './api.ts';

export function KeyForm({ onSaved }: { onSaved(): void }): JSX.Element {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    saveKey(String(new FormData(event.target as HTMLFormElement).get('key')).trim());
    onSaved();
  };
  return (
    <form class="card key" onSubmit={submit}>
      <h2>This Moodwire needs its key</h2>
      <p class="muted">
        In Azure it is a key of the function app. Elsewhere it is MOODWIRE_API_KEY. This browser
        will remember it.
      </p>
      {loadKey() && <p role="alert">That key was not accepted.</p>}
      <input
        name="key"
        type="password"
        aria-label="Key"
        required
        pattern=" *[!-~]+ *"
        autocomplete="current-password"
      />{' '}
      <button type="submit">Open</button>
    </form>
  );
}
