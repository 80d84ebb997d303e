import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type { X_BEARER, X_OAUTH } from './x-auth.ts';
import type { XReply } from './x-faults.ts';

interface Job {
  id: string;
  status: string;
  uploadBy: number;
  ids?: string[];
}

const UPLOAD_WINDOW = 15 * 60_000;

const refuse = (status: number, title: string): XReply => ({ status, body: { title, status } });
const isActive = ({ status }: Job) => status === 'created' || status === 'in_progress';

/** X's batch compliance jobs and app sign-in. `keys` gives the credentials that are valid now. */
export function complianceJobs(keys: () => typeof X_BEARER & typeof X_OAUTH, clock: () => number) {
  const jobs: Job[] = [];

  function grantToken(authorization: string, body: string) {
    compliance.tokensGranted++;
    const [key, secret] = atob(authorization.replace('Basic ', ''))
      .split(':')
      .map(decodeURIComponent);
    const valid =
      key === keys().apiKey &&
      secret === keys().apiSecret &&
      body === 'grant_type=client_credentials';
    if (!valid)
      return {
        status: 403,
        body: { errors: [{ code: 99, message: 'Unable to verify your credentials' }] },
      };
    return { status: 200, body: { token_type: 'bearer', access_token: keys().bearerToken } };
  }

  function show({ id, status, uploadBy }: Job, origin: string) {
    const base = compliance.storage
      ? `${compliance.storage}/storage/${id}`
      : `${origin}/2/compliance/jobs/${id}`;
    return {
      id,
      status,
      upload_url: `${base}/upload?token=hush`,
      upload_expires_at: new Date(uploadBy).toISOString(),
      download_url: `${base}/download?token=hush`,
    };
  }

  function create(body: string, origin: string) {
    if (JSON.parse(body).type !== 'tweets') return refuse(400, 'Invalid Request');
    if (jobs.some(isActive)) return refuse(409, 'Conflict');
    return { status: 200, body: { data: show(compliance.add(), origin) } };
  }

  function upload(job: Job, body: string, typeIsRight: boolean) {
    if (!typeIsRight) return refuse(415, 'Unsupported Media Type');
    if (job.status !== 'created' || clock() > job.uploadBy) return refuse(403, 'Forbidden');
    Object.assign(job, { ids: body.split('\n'), status: 'in_progress' });
    return { status: 200, body: '' };
  }

  function download(job: Job) {
    if (job.status !== 'complete') return refuse(409, 'Conflict');
    const affected = (job.ids ?? []).filter((id) => compliance.actions.has(id));
    const lines = affected.map(
      (id) => `${JSON.stringify({ id, action: compliance.actions.get(id) })}\n`,
    );
    return { status: 200, body: lines.join('') };
  }

  const compliance = {
    jobs,
    access: true,
    /** The action to report, by post id. */
    actions: new Map<string, string>(),
    /** The reply to give in place of the right one, by step: `create`, `upload` or `download`. */
    faults: {} as Partial<Record<'create' | 'upload' | 'download', XReply>>,
    /** The address of another company's storage, for signed addresses that take no token. */
    storage: undefined as string | undefined,
    /** Requests to that storage which carried credentials. */
    leaks: 0,
    tokensGranted: 0,
    finish: (status = 'complete') => Object.assign(jobs.at(-1) as Job, { status }),
    add(status = 'created') {
      const job = { id: String(jobs.length + 1), status, uploadBy: clock() + UPLOAD_WINDOW };
      jobs.push(job);
      return job;
    },

    async reply(request: IncomingMessage): Promise<XReply> {
      const { origin, pathname, searchParams } = new URL(
        request.url ?? '/',
        `http://${request.headers.host}`,
      );
      const { method, headers } = request;
      const body = await text(request);
      if (pathname === '/oauth2/token') return grantToken(headers.authorization ?? '', body);

      const [, root, id, step] =
        /^\/(2\/compliance\/jobs|storage)(?:\/(\d+))?(?:\/(\w+))?$/.exec(pathname) ?? [];
      if (!root) return refuse(404, 'Not Found');
      if (root === 'storage') {
        if (headers.authorization) compliance.leaks++;
      } else {
        if (headers.authorization !== `Bearer ${keys().bearerToken}`)
          return refuse(401, 'Unauthorized');
        if (!compliance.access) return refuse(403, 'Client Forbidden');
      }

      if (!id && method === 'POST') return compliance.faults.create ?? create(body, origin);
      if (!id && searchParams.get('type') !== 'tweets') return refuse(400, 'Invalid Request');
      if (!id) return { status: 200, body: { data: jobs.map((job) => show(job, origin)) } };

      const job = jobs[Number(id) - 1];
      if (!job) return refuse(404, 'Not Found');
      if (step && searchParams.get('token') !== 'hush') return refuse(403, 'Forbidden');
      if (step === 'download') return compliance.faults.download ?? download(job);
      if (step === 'upload' && method === 'PUT') {
        const type = root === 'storage' ? 'text/plain' : 'application/octet-stream';
        return compliance.faults.upload ?? upload(job, body, headers['content-type'] === type);
      }
      if (method === 'DELETE') Object.assign(job, { status: 'failed', cancelled: true });
      return { status: 200, body: { data: show(job, origin) } };
    },
  };
  return compliance;
}
