// Plays the Functions worker for functions-host.ts: supplies `@azure/functions-core` and loads the app.
// It is plain JavaScript so that the app runs with no compiler in its process.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';

const functions = new Map();
const hooks = { appStart: [], appTerminate: [], preInvocation: [], postInvocation: [], log: [] };
const appHookData = {};
let model;
let started = false;

class Disposable {
  constructor(dispose) {
    this.dispose = dispose;
  }
}

function log(level, category, message, invocationId) {
  const context = { level, category, message, hookData: {}, appHookData };
  for (const hook of hooks.log) hook(context);
  process.send({ log: { level: context.level, category, message: context.message, invocationId } });
}

async function runHooks(name, fields) {
  const context = { hookData: appHookData, appHookData, ...fields };
  for (const hook of hooks[name]) await hook(context);
  return context;
}

const core = {
  version: '3.10.0',
  hostVersion: '4.1040.0',
  Disposable,
  log,
  getProgrammingModel: () => model,
  setProgrammingModel(programmingModel) {
    model = programmingModel;
  },
  registerFunction(metadata, callback) {
    if (started) throw new Error('A function can only be registered during app startup.');
    if (functions.has(metadata.name))
      throw new Error(`The function "${metadata.name}" is registered twice.`);
    functions.set(metadata.name, { metadata, callback });
    return new Disposable(() => functions.delete(metadata.name));
  },
  registerHook(name, hook) {
    hooks[name].push(hook);
    return new Disposable(() => hooks[name].splice(hooks[name].indexOf(hook), 1));
  },
};

// The real worker does just this.
Module.prototype.require = new Proxy(Module.prototype.require, {
  apply: (require, module, args) =>
    args[0] === '@azure/functions-core' ? core : require.apply(module, args),
});

const commands = {
  async start(entry) {
    await import(pathToFileURL(entry).href);
    started = true;
    await runHooks('appStart', { functionAppDirectory: process.cwd() });
    const capabilities = (await model?.getCapabilities({})) ?? {};
    return { capabilities, functions: [...functions.values()].map(({ metadata }) => metadata) };
  },

  async invoke({ name, ...request }) {
    const { metadata, callback } = functions.get(name);
    const { invocationId } = request;
    const invocation = model.getInvocationModel({
      invocationId,
      metadata,
      request,
      log: (level, category, message) => log(level, category, message, invocationId),
    });
    const { context, inputs } = await invocation.getArguments();
    const shared = { invocationContext: context, hookData: {} };
    const before = await runHooks('preInvocation', {
      ...shared,
      inputs,
      functionCallback: callback,
    });
    const outcome = await invocation
      .invokeFunction(context, before.inputs, before.functionCallback)
      .then(
        (result) => ({ result, error: null }),
        (error) => ({ result: null, error }),
      );
    const after = await runHooks('postInvocation', {
      ...shared,
      inputs: before.inputs,
      ...outcome,
    });
    if (after.error) throw after.error;
    return invocation.getResponse(context, after.result);
  },

  async terminate() {
    await runHooks('appTerminate');
  },
};

process.on('message', ({ id, command, argument }) =>
  commands[command](argument).then(
    (result) => process.send({ id, result }),
    (error) => process.send({ id, error: String(error?.message ?? error) }),
  ),
);
process.on('disconnect', () => process.exit());
