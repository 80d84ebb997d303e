import { lookup } from 'node:dns/promises';
import { BlockList, isIPv6 } from 'node:net';
import { NoReplyError } from '../../util/http.ts';

/** Gives a host's IP addresses. */
export type Resolve = (host: string) => Promise<string[]>;

const PRIVATE_RANGES = [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  // Azure's own services, as a virtual machine sees them.
  '168.63.129.16/32',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '224.0.0.0/3',
  '::/96',
  '64:ff9b:1::/48',
  'fc00::/7',
  'fe80::/9',
  'ff00::/8',
];

const getFamily = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');

const privateAddresses = new BlockList();
for (const range of PRIVATE_RANGES) {
  const [network = '', prefix] = range.split('/');
  privateAddresses.addSubnet(network, Number(prefix), getFamily(network));
}

export const isPrivate = (address: string): boolean =>
  privateAddresses.check(address, getFamily(address));

const resolveByDns: Resolve = async (host) =>
  (await lookup(host, { all: true })).map(({ address }) => address);

/** A public server must not be able to send Moodwire to the user's own network. */
export async function isSafeRedirect(to: URL, from: URL, resolve = resolveByDns): Promise<boolean> {
  const findAddresses = ({ hostname }: URL): Promise<string[]> =>
    resolve(hostname.replace(/^\[|\]$/g, '')).catch(() => {
      throw new NoReplyError('redirect', 'a redirect to a host that cannot be found');
    });
  const [targets, origins] = await Promise.all([findAddresses(to), findAddresses(from)]);
  return !targets.some(isPrivate) || origins.every(isPrivate);
}
