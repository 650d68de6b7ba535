import { afterEach, expect, it } from "vitest";
import { provideSettings, settings } from "../settings";
import { clientAddress } from "./client-address";

function trusting(proxies: string) {
  provideSettings({ FIELDHOUSE_TRUSTED_PROXIES: proxies });
  return settings().trustedProxies;
}

afterEach(() => void trusting(""));

it.each([
  ["", "127.0.0.1", "198.51.100.1", "127.0.0.1"],
  ["127.0.0.1", "203.0.113.9", "198.51.100.1", "203.0.113.9"],
  ["127.0.0.1", "127.0.0.1", "", "127.0.0.1"],
  ["127.0.0.1", "127.0.0.1", "198.51.100.1, 203.0.113.9", "203.0.113.9"],
  ["127.0.0.1", "127.0.0.1", "198.51.100.1, unknown", "127.0.0.1"],
  ["127.0.0.1", "::ffff:127.0.0.1", "203.0.113.9:4711", "203.0.113.9"],
  ["::1, 192.0.2.0/24", "::1", "192.0.2.1, [2001:db8::7]:4711, 192.0.2.8", "2001:db8::7"],
  ["127.0.0.1", "", "198.51.100.1", ""],
])("trusting %j, a request by %j for %j is from %j", (proxies, peer, forwardedFor, expected) => {
  expect(clientAddress(peer, forwardedFor, trusting(proxies))).toBe(expected);
});

it.each(["proxy.example", "192.0.2.0/33", "192.0.2.0/", "true"])("refuses to trust %s", (proxies) => {
  expect(() => trusting(proxies)).toThrow("FIELDHOUSE_TRUSTED_PROXIES must be a list of addresses");
});
