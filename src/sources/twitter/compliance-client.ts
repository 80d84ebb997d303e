import { z } from 'zod';
import { ProblemError } from '../../domain/problem.ts';
import { findSignedUrlFault } from '../../settings/values.ts';
import { MEGABYTE, type NoReplyError } from '../../util/http.ts';
import { tryParseJson } from '../../util/json.ts';
import { MINUTE } from '../../util/time.ts';
import { type AppRequest, isApiAddress, sendAsApp } from './app-token.ts';
import { idText } from './ids.ts';
import { isAboutMoney } from './refusal.ts';
import type { Reply } from './reply.ts';
import type { TwitterApiSettings } from './settings.ts';

const X_ORIGINS = ['https://api.x.com', 'https://api.twitter.com'];

/** Results take about 150 bytes for each post that is gone, so this holds over a million. */
const TRANSFER_LIMITS = { timeoutMs: 2 * MINUTE, maxBytes: 256 * MEGABYTE };

const signedUrl = z.string().refine((url) => !findSignedUrlFault(url));
const job = z.object({
  id: z.string().regex(/^\w+$/),
  status: z.string().default('created'),
  upload_url: signedUrl.nullish(),
  upload_expires_at: z.string().nullish(),
  download_url: signedUrl.nullish(),
});
const oneJob = z.object({ data: job });
const manyJobs = z.object({ data: z.array(job).default([]) });
const finding = z.object({ id: idText, action: z.string() });

export type ComplianceJob = z.infer<typeof job>;

/** The ids whose stored text must go. A post that only lost its location is in neither set. */
export interface Findings {
  deleted: Set<string>;
  edited: Set<string>;
}

export interface ComplianceClient {
  /** Returns nothing if the app has an active job already, since X allows only one. */
  create(): Promise<ComplianceJob | undefined>;
  /** Returns nothing if X does not know the job. */
  get(id: string): Promise<ComplianceJob | undefined>;
  list(): Promise<ComplianceJob[]>;
  /** X's answer is not read: if the job stays active, the next `create` shows it. */
  cancel(id: string): Promise<void>;
  upload(job: ComplianceJob, ids: Iterable<string>): Promise<void>;
  download(job: ComplianceJob): Promise<Findings>;
}

export const failed = (why: string): ProblemError =>
  new ProblemError({
    code: 'compliance-failed',
    message: `X's check for deleted posts did not work (${why}).`,
    cure: 'It is tried again in an hour. If this lasts, keep RETENTION_DAYS short, and remove posts with `moodwire purge`.',
  });

const noAccess = (status: number): ProblemError =>
  new ProblemError({
    code: 'compliance-no-access',
    message: `This X account has no access to batch compliance jobs (HTTP ${status}), so posts deleted on X stay stored.`,
    cure: 'Ask X for access. Until then, keep RETENTION_DAYS short, and remove posts with `moodwire purge`.',
  });

/** No message quotes an address or a reply, since the upload and download addresses are secrets. */
export function complianceClient(api: TwitterApiSettings): ComplianceClient {
  const jobsUrl = `${api.url}/2/compliance/jobs`;

  const send = (address: string, request?: AppRequest): Promise<Reply> =>
    sendAsApp(api, address, request).catch((error: NoReplyError) => {
      throw failed(`no whole answer came: ${error.message}`);
    });

  async function transfer(
    step: 'upload' | 'download',
    address: string,
    request?: AppRequest,
  ): Promise<string> {
    const { status, body } = await send(address, { ...request, ...TRANSFER_LIMITS });
    if (status >= 300) throw failed(`HTTP ${status} on ${step}`);
    return body;
  }

  return {
    async create() {
      const headers = { 'content-type': 'application/json' };
      const reply = await send(jobsUrl, {
        method: 'POST',
        headers,
        body: JSON.stringify({ type: 'tweets' }),
      });
      if (reply.status === 404) throw noAccess(reply.status);
      return reply.status === 409 ? undefined : parseReply(reply, oneJob).data;
    },
    async get(id) {
      const reply = await send(`${jobsUrl}/${id}`);
      return reply.status === 404 ? undefined : parseReply(reply, oneJob).data;
    },
    async list() {
      return parseReply(await send(`${jobsUrl}?type=tweets`), manyJobs).data;
    },
    async cancel(id) {
      await send(`${jobsUrl}/${id}`, { method: 'DELETE' });
    },
    async upload({ upload_url }, ids) {
      const address = resolveAddress(api.url, upload_url);
      // An address on another company's storage is signed for plain text.
      const type = isApiAddress(api, address) ? 'application/octet-stream' : 'text/plain';
      const body = [...ids].join('\n');
      await transfer('upload', address, { method: 'PUT', headers: { 'content-type': type }, body });
    },
    async download({ download_url }) {
      return parseFindings(await transfer('download', resolveAddress(api.url, download_url)));
    },
  };
}

/** X names its own host, even when TWITTER_API_URL is a proxy through which all requests must go. */
export function resolveAddress(apiUrl: string, address: string | null | undefined): string {
  if (!address) throw failed('X gave no address');
  const { origin, pathname, search } = new URL(address);
  return X_ORIGINS.includes(origin) ? apiUrl + pathname + search : address;
}

function parseReply<T>(reply: Reply, schema: z.ZodType<T>): T {
  const { status, body } = reply;
  if (isAboutMoney(reply))
    throw failed('the account has no credit left, or has reached its spending limit');
  if (status === 401 || status === 403) throw noAccess(status);
  if (status >= 300) throw failed(`HTTP ${status}`);
  const { data } = schema.safeParse(tryParseJson(body));
  if (!data) throw failed(`HTTP ${status}`);
  return data;
}

function parseFindings(text: string): Findings {
  const findings: Findings = { deleted: new Set(), edited: new Set() };
  for (const line of text.split('\n')) {
    if (!line.trim()) continue;
    const record = tryParseJson(line);
    if (record === undefined) throw failed('its results are not JSON Lines');
    const { data } = finding.safeParse(record);
    if (data?.action === 'delete') findings.deleted.add(data.id);
    if (data?.action === 'rehydrate') findings.edited.add(data.id);
  }
  return findings;
}
