import { z } from 'zod';
import { jsonOf } from '../../pipeline/json.ts';
import { Failure } from '../../pipeline/problem.ts';
import { MINUTE, SECOND } from '../../pipeline/time.ts';
import type { TwitterApiSettings } from '../../settings/types.ts';
import { signedUrlFault } from '../../settings/values.ts';
import { idText } from './ids.ts';

const signedUrl = z.string().refine((url) => !signedUrlFault(url));
const job = z.object({
  data: z.object({
    id: z.string().regex(/^\w+$/),
    status: z.string().default('created'),
    upload_url: signedUrl.optional(),
    download_url: signedUrl.optional(),
  }),
});
const deletion = z.object({ id: idText, action: z.literal('delete') });

export type ComplianceJob = z.infer<typeof job>['data'];

export interface ComplianceClient {
  create(): Promise<ComplianceJob>;
  get(id: string): Promise<ComplianceJob>;
  upload(job: ComplianceJob, ids: Iterable<string>): Promise<void>;
  /** Only `delete` means gone: a post that was edited, or lost its location, is listed too. */
  deleted(job: ComplianceJob): Promise<Set<string>>;
}

// Both are deferred: polling and scoring go on unharmed.
export const failed = (why: string): Failure =>
  new Failure({
    code: 'compliance-failed',
    message: `X's check for deleted posts did not work (${why}).`,
    cure: 'It is tried again in an hour.',
    deferred: true,
  });

const noAccess = (status: number): Failure =>
  new Failure({
    code: 'compliance-no-access',
    message: `This X account has no access to batch compliance jobs (HTTP ${status}), so posts deleted on X stay stored.`,
    cure: 'Ask X for access. Until then, keep RETENTION_DAYS short, and remove posts with `moodwire purge`.',
    deferred: true,
  });

/** Not through the SDK, whose compliance and sign-in calls have no deadline. */
export function complianceClient({ url, credentials }: TwitterApiSettings): ComplianceClient {
  /** No message quotes an address or a reply, since the upload and download addresses are secrets. */
  async function call(
    address: string,
    init: RequestInit,
    timeoutMs: number,
  ): Promise<{ status: number; text: string }> {
    try {
      const response = await fetch(address, { ...init, redirect: 'error', signal: AbortSignal.timeout(timeoutMs) });
      return { status: response.status, text: await response.text() };
    } catch {
      throw failed('no whole answer came');
    }
  }

  async function ask<T>(path: string, reply: z.ZodType<T>, init: RequestInit): Promise<T> {
    const { status, text } = await call(url + path, init, 15 * SECOND);
    if ([401, 402, 403].includes(status) || (status === 404 && init.method === 'POST')) throw noAccess(status);
    const { data } = reply.safeParse(status < 300 && jsonOf(text));
    if (!data) throw failed(`HTTP ${status}`);
    return data;
  }

  /** These jobs take app-only sign-in, and the OAuth 1.0a key and secret can be traded for that. */
  async function authorization(): Promise<string> {
    if ('bearerToken' in credentials) return `Bearer ${credentials.bearerToken}`;
    const basic = Buffer.from([credentials.apiKey, credentials.apiSecret].map(encodeURIComponent).join(':')).toString(
      'base64',
    );
    const init = {
      method: 'POST',
      headers: { authorization: `Basic ${basic}` },
      body: new URLSearchParams({ grant_type: 'client_credentials' }),
    };
    return `Bearer ${(await ask('/oauth2/token', z.object({ access_token: z.string() }), init)).access_token}`;
  }

  /** The addresses are another company's storage, and are signed already: no token ever goes there. */
  async function transfer(address: string | undefined, init: RequestInit = {}): Promise<string> {
    if (!address) throw failed('X gave no address');
    const { status, text } = await call(address, init, 2 * MINUTE);
    if (status >= 300) throw failed(`HTTP ${status} from its storage`);
    return text;
  }

  return {
    async create() {
      const headers = { authorization: await authorization(), 'content-type': 'application/json' };
      return (
        await ask('/2/compliance/jobs', job, { method: 'POST', headers, body: JSON.stringify({ type: 'tweets' }) })
      ).data;
    },
    get: async (id) =>
      (await ask(`/2/compliance/jobs/${id}`, job, { headers: { authorization: await authorization() } })).data,
    async upload({ upload_url }, ids) {
      await transfer(upload_url, {
        method: 'PUT',
        headers: { 'content-type': 'text/plain' },
        body: [...ids].join('\n'),
      });
    },
    async deleted({ download_url }) {
      const lines = (await transfer(download_url))
        .split('\n')
        .filter((line) => line.trim())
        .map(jsonOf);
      if (lines.includes(undefined)) throw failed('its results are not JSON Lines');
      return new Set(lines.flatMap((line) => deletion.safeParse(line).data?.id ?? []));
    },
  };
}
