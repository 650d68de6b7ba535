import { type BlockList, isIP, isIPv6 } from "node:net";

/** Without the port that some proxies add, and with IPv4 as itself rather than mapped into IPv6. */
function bareAddress(hop: string): string {
  const address = hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return address.replace(/^::ffff:(?=\d+\.)|%.*$/i, "");
}

export function isTrustedProxy(peer: string, trusted: BlockList): boolean {
  const address = bareAddress(peer);
  return trusted.check(address, isIPv6(address) ? "ipv6" : "ipv4");
}

/**
 * Who a request is from. Each proxy adds its caller to the end of `X-Forwarded-For`, so that is read from the end for
 * as long as the proxy that wrote the entry is trusted. Earlier entries come from the client, and may be forged.
 */
export function clientAddress(peer: string, forwardedFor: string, trusted: BlockList): string {
  let address = bareAddress(peer);
  for (const hop of forwardedFor.split(",").map(bareAddress).reverse()) {
    if (!isIP(hop) || !isTrustedProxy(address, trusted)) break;
    address = hop;
  }
  return address;
}
