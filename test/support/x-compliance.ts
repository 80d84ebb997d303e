import { text } from 'node:stream/consumers';

/** X's batch compliance jobs and app sign-in, and the storage that the jobs' signed addresses point to. */
export function complianceJobs(keys) {
  const jobs = [];
  const compliance = {
    jobs,
    access: true,
    /** The action to report, by post id. */
    actions: new Map(),
    /** Requests to the storage that carried credentials. */
    leaks: 0,
    finish: (status = 'complete') => Object.assign(jobs.at(-1), { status }),

    async reply(request) {
      const { origin, pathname, searchParams } = new URL(request.url, `http://${request.headers.host}`);
      const { authorization } = request.headers;
      const [, kind, id] = /^\/(oauth2\/token|2\/compliance\/jobs|storage)(?:\/(\d+))?$/.exec(pathname) ?? [];
      const [body, job] = [await text(request), jobs[id - 1]];
      const route = `${request.method} ${kind}`;

      if (route === 'POST oauth2/token') {
        const [key, secret] = atob(authorization.replace('Basic ', '')).split(':').map(decodeURIComponent);
        const valid = key === keys.apiKey && secret === keys.apiSecret && body === 'grant_type=client_credentials';
        return valid
          ? { status: 200, body: { token_type: 'bearer', access_token: keys.bearerToken } }
          : { status: 403, body: {} };
      }
      if (kind === 'storage') {
        if (authorization) compliance.leaks++;
        if (searchParams.get('signature') !== 'hush') return { status: 403, body: '<Error/>' };
        if (request.method === 'PUT') {
          if (request.headers['content-type'] !== 'text/plain') return { status: 403, body: '<Error/>' };
          Object.assign(job, { ids: body.split('\n'), status: 'in_progress' });
          return { status: 200, body: '' };
        }
        const affected = job.ids.filter((one) => compliance.actions.has(one));
        return {
          status: 200,
          body: affected.map((one) => `${JSON.stringify({ id: one, action: compliance.actions.get(one) })}\n`).join(''),
        };
      }

      if (authorization !== `Bearer ${keys.bearerToken}`) return { status: 401, body: { title: 'Unauthorized' } };
      if (!compliance.access) return { status: 403, body: { title: 'Client Forbidden' } };
      if (request.method === 'POST') {
        const busy = jobs.some(({ status }) => status === 'created' || status === 'in_progress');
        if (busy || JSON.parse(body).type !== 'tweets') return { status: 400, body: { title: 'Invalid Request' } };
        jobs.push({ id: String(jobs.length + 1), status: 'created' });
      }
      const { ids: _, ...shown } = job ?? jobs.at(-1);
      const address = `${origin}/storage/${shown.id}?signature=hush`;
      return { status: 200, body: { data: { ...shown, upload_url: address, download_url: address } } };
    },
  };
  return compliance;
}
