import { AsyncLocalStorage } from 'node:async_hooks';
import type { InvocationContext } from '@azure/functions';
import { type App, createApp } from '../app.ts';
import type { Log } from '../pipeline/log.ts';
import type { Settings } from '../settings/types.ts';

const current = new AsyncLocalStorage<InvocationContext>();

/** Through the invocation in progress, so that Application Insights files each line under it. */
const log: Log = {
  info: (event, fields) => (current.getStore() ?? console).info(JSON.stringify({ event, ...fields })),
  warn: (event, fields) => (current.getStore() ?? console).warn(JSON.stringify({ event, ...fields })),
};

export type Invoke = <T>(context: InvocationContext, work: (app: App) => Promise<T>) => Promise<T>;

/** One app for all of an instance's invocations, built when the first needs it. */
export function invoker(settings: Settings): Invoke {
  let app: Promise<App> | undefined;
  return (context, work) => {
    app ??= createApp(settings, { log });
    return current.run(context, async () => work(await (app as Promise<App>)));
  };
}
