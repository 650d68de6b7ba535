import { lookup } from "node:dns";
import { type BlockList, isIP, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import { DeliveryFailed } from "../deliveries/sender";

/** Whoever may add a webhook must not thereby reach what only the server can, such as a cloud's credentials. */

// IPv6 addresses outside this block are unassigned, or wrap an IPv4 address.
const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

export function isAllowedAddress(text: string, allowed: BlockList): boolean {
  const address = ipaddr.process(text);
  const family = address.kind();
  const isPublic = address.range() === "unicast" && (family === "ipv4" || address.match(GLOBAL_IPV6));
  return isPublic || allowed.check(address.toString(), family);
}

function refused(address: string): DeliveryFailed {
  return new DeliveryFailed({ code: "address_refused", params: { address } }, true);
}

/**
 * A connection's `lookup`, which gives it only allowed addresses. Checking the name beforehand would not do, since it can
 * resolve differently the second time. Node looks up no literal address, so that is checked here and now.
 */
export function guardedLookup({ hostname }: URL, allowed: BlockList): LookupFunction {
  const literal = hostname.replace(/^\[|\]$/g, "");
  if (isIP(literal) && !isAllowedAddress(literal, allowed)) throw refused(literal);
  return (name, options, done) =>
    lookup(name, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const usable = found.filter(({ address }) => isAllowedAddress(address, allowed));
      const [first] = usable;
      if (!first) return done(refused(found[0]?.address ?? name), []);
      return options.all ? done(null, usable) : done(null, first.address, first.family);
    });
}
