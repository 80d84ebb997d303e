import { AsyncLocalStorage } from 'node:async_hooks';
import type { InvocationContext } from '@azure/functions';
import type { App } from '../app/app.ts';
import type { Log } from '../util/log.ts';
import { once } from '../util/once.ts';

const current = new AsyncLocalStorage<InvocationContext>();

/** Through the invocation in progress, so that Application Insights files each line under it. */
const log: Log = {
  info: (event, fields) =>
    (current.getStore() ?? console).info(JSON.stringify({ event, ...fields })),
  warn: (event, fields) =>
    (current.getStore() ?? console).warn(JSON.stringify({ event, ...fields })),
};

export type Invoke = <T>(context: InvocationContext, work: (app: App) => Promise<T>) => Promise<T>;

/** One app for all of an instance's invocations, built when the first needs it. After a failure, the next tries again. */
export function invoker(buildApp: (log: Log) => Promise<App>): Invoke {
  const getApp = once(() => buildApp(log));
  return (context, work) => {
    // Outside the invocation, so that the app's own timers do not log under it for ever.
    const ready = getApp();
    return current.run(context, async () => work(await ready));
  };
}
