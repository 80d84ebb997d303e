import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { addressOf, get, type Query, savedKey } from './api.ts';

/** A plain link streams to disk, but cannot carry the key, which must stay out of addresses and so out of logs. */
export function ExportLink({ query }: { query: Query }): JSX.Element {
  const [label, setLabel] = useState('Export CSV');
  const address = addressOf('export', query);

  async function fetchWithKey(event: MouseEvent): Promise<void> {
    event.preventDefault();
    setLabel('Exporting…');
    try {
      const href = URL.createObjectURL(await (await get(address)).blob());
      Object.assign(document.createElement('a'), { href, download: `moodwire-${query.topic}.csv` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      setLabel('Export CSV');
    } catch {
      setLabel('Export failed. Try again');
    }
  }

  return (
    <a href={address} download onClick={savedKey() ? fetchWithKey : undefined}>
      {label}
    </a>
  );
}
