import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { buildApiUrl, get, KeyNeeded, loadKey, type Query } from './api.ts';

/** Asks for the export by script, since a browser does not show why a plain link's download was refused. */
export function ExportLink({ query, label }: { query: Query; label: string }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<{ address: string; message: string }>();
  const address = buildApiUrl('export', query);

  async function startExport(event: MouseEvent): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setFailure(undefined);
    try {
      await saveExport(address, `moodwire-${query.topic ?? 'all'}.csv`);
    } catch (error) {
      setFailure({ address, message: describeFailure(error) });
    }
    setBusy(false);
  }

  return (
    <>
      <a href={address} download onClick={startExport}>
        {busy ? 'Exporting…' : label}
      </a>
      {failure?.address === address && (
        <p class="notice bad" role="alert" style={{ flexBasis: '100%', margin: 0 }}>
          <strong>Nothing was exported.</strong> {failure.message}
        </p>
      )}
    </>
  );
}

async function saveExport(address: string, fileName: string): Promise<void> {
  const response = await get(address);
  // A stream may be of any size, so the browser writes it straight to disk. But a link cannot carry the key,
  // which must stay out of addresses and so out of logs.
  if (!response.headers.has('content-length') && !loadKey()) {
    await response.body?.cancel();
    return clickLink(address, fileName);
  }
  const file = await response.blob().catch(() => {
    throw new Error('The download broke off. Try again.');
  });
  const fileAddress = URL.createObjectURL(file);
  clickLink(fileAddress, fileName);
  setTimeout(() => URL.revokeObjectURL(fileAddress), 60_000);
}

function clickLink(href: string, fileName: string): void {
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
}

function describeFailure(error: unknown): string {
  if (error instanceof KeyNeeded)
    return 'The key was not accepted. Reload the page to enter another.';
  return error instanceof Error ? error.message : String(error);
}
