import { BlockList, isIP } from 'node:net';
import type { Subnet } from '../../config/formats';

/** IANA's special-purpose ranges, and multicast. */
const SPECIAL_IPV4 = [
  ['0.0.0.0', 8],
  ['10.0.0.0', 8],
  ['100.64.0.0', 10],
  ['127.0.0.0', 8],
  // Azure's host agent, which has a public address that only its own machines reach.
  ['168.63.129.16', 32],
  ['169.254.0.0', 16],
  ['172.16.0.0', 12],
  ['192.0.0.0', 24],
  ['192.0.2.0', 24],
  ['192.88.99.0', 24],
  ['192.168.0.0', 16],
  ['198.18.0.0', 15],
  ['198.51.100.0', 24],
  ['203.0.113.0', 24],
  ['224.0.0.0', 3],
] as const;

/** Within global unicast: protocols' own (Teredo too), documentation, and 6to4 tunnels. */
const SPECIAL_IPV6 = [
  ['2001::', 23],
  ['2001:db8::', 32],
  ['2002::', 16],
  ['3fff::', 20],
] as const;

/** An IPv4 address behind one of these, mapped or through NAT64, is judged as itself. */
const IPV4_WRAPPERS = ['::ffff:', '64:ff9b::'];

const routed = new BlockList();
const special = new BlockList();
routed.addSubnet('0.0.0.0', 0, 'ipv4');
routed.addSubnet('2000::', 3, 'ipv6');
for (const [address, prefix] of SPECIAL_IPV6) special.addSubnet(address, prefix, 'ipv6');
for (const [address, prefix] of SPECIAL_IPV4) special.addSubnet(address, prefix, 'ipv4');
for (const wrapper of IPV4_WRAPPERS) {
  routed.addSubnet(`${wrapper}0.0.0.0`, 96, 'ipv6');
  for (const [address, prefix] of SPECIAL_IPV4) {
    special.addSubnet(wrapper + address, 96 + prefix, 'ipv6');
  }
}

/** Gives the test of whether an endpoint may be at an address: a public one, or in `networks`. */
export function addressGuard(networks: readonly Subnet[]): (address: string) => boolean {
  const allowed = new BlockList();
  for (const { address, prefix, family } of networks) allowed.addSubnet(address, prefix, family);
  return (address) => {
    if (!isIP(address)) return false;
    const isIn = (list: BlockList) => list.check(address, isIP(address) === 4 ? 'ipv4' : 'ipv6');
    return isIn(allowed) || (isIn(routed) && !isIn(special));
  };
}
