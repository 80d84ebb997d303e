// Importing this confines the process, and every Node process that it starts, to loopback.
// It is plain JavaScript so that a child can preload it with no compiler.
import dgram from 'node:dgram';
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { mayReach } from './network-guard-rule.mjs';

const INSTALLED = Symbol.for('moodwire.network-guard');

function refusal(target) {
  return Object.assign(
    new Error(`The network guard refused ${target}: tests may reach loopback only.`),
    {
      code: 'ENETGUARD',
    },
  );
}

function check(host, port) {
  if (mayReach(host, port, process.env.NETWORK_GUARD_FORBID?.split(','))) return undefined;
  return refusal(port === undefined ? host : `${host}:${port}`);
}

/** Calls `refuse` in place of the method whenever `judge` finds fault with its arguments. */
function guard(owner, method, judge, refuse) {
  const original = owner[method];
  owner[method] = function (...args) {
    const error = judge(...args);
    return error ? refuse.call(this, error, args) : original.apply(this, args);
  };
  // `util.promisify` reads symbols from the original.
  Object.setPrototypeOf(owner[method], original);
}

function judgeConnect(first, second) {
  // `net.connect` passes its arguments on as one array.
  if (Array.isArray(first)) return judgeConnect(...first);
  if (typeof first === 'object')
    return first.path ? undefined : check(first.host || 'localhost', first.port);
  const isPath = Number.isNaN(Number(first));
  return isPath ? undefined : check(typeof second === 'string' ? second : 'localhost', first);
}

function judgeDatagram(...args) {
  const at = args.findIndex(
    (arg, index) => typeof arg === 'string' && index > 0 && !/^\d*$/.test(arg),
  );
  return at < 0 ? undefined : check(args[at], args[at - 1]);
}

// Looking up an address asks nobody, and `listen` does so.
const judgeLookup = (host) => (!host || net.isIP(host) ? undefined : check(host));

function failSocket(error) {
  // Writes queue on a connecting socket, so the caller sees this error and no other.
  this.connecting = true;
  setImmediate(() => this.destroy(error));
  return this;
}

function failCall(error, args) {
  const callback = args.at(-1);
  if (typeof callback !== 'function') throw error;
  process.nextTick(callback, error);
}

function install() {
  guard(net.Socket.prototype, 'connect', judgeConnect, failSocket);
  guard(dgram.Socket.prototype, 'connect', judgeDatagram, failCall);
  guard(dgram.Socket.prototype, 'send', judgeDatagram, failCall);

  for (const [api, refuse] of [
    [dns, failCall],
    [dns.promises, (error) => Promise.reject(error)],
  ]) {
    guard(api, 'lookup', judgeLookup, refuse);
    guard(api, 'lookupService', check, refuse);
    // These always ask a name server, whatever the name.
    for (const query of Object.keys(api).filter((name) => /^(resolve|reverse)/.test(name))) {
      guard(api, query, refusal, refuse);
      guard(api.Resolver.prototype, query, refusal, refuse);
    }
  }
  syncBuiltinESMExports();

  const options = process.env.NODE_OPTIONS ?? '';
  if (!options.includes('network-guard'))
    process.env.NODE_OPTIONS = `${options} --import=${import.meta.url}`.trim();
}

if (!globalThis[INSTALLED]) install();
globalThis[INSTALLED] = true;
