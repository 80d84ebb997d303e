import { BlockList, isIP } from 'node:net';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8, 'ipv4');
loopback.addAddress('::1', 'ipv6');

/** `forbidden` lists loopback hosts, or `host:port`s, to refuse as well: the guard is tested on those. */
export function mayReach(host, port, forbidden = []) {
  if (forbidden.includes(host) || forbidden.includes(`${host}:${port}`)) return false;
  const family = isIP(host);
  return family ? loopback.check(host, `ipv${family}`) : host.toLowerCase() === 'localhost';
}
