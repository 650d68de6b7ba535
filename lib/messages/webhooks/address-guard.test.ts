import { BlockList } from "node:net";
import { expect, it } from "vitest";
import { isAllowedAddress } from "./address-guard";

const NONE = new BlockList();

it.each([
  ...[
    "127.0.0.1",
    "127.255.0.9",
    "0.0.0.0",
    "0.1.2.3",
    "10.1.2.3",
    "172.16.0.1",
    "172.31.255.255",
    "192.168.1.1",
  ],
  ...["169.254.169.254", "100.64.0.1", "198.18.0.1", "224.0.0.1", "255.255.255.255"],
  ...["::", "::1", "fe80::1", "fe80::1%eth0", "fc00::1", "fd00:ec2::254", "fec0::1", "ff02::1"],
  ...["::ffff:127.0.0.1", "::ffff:a9fe:a9fe", "::7f00:1", "64:ff9b::a00:1", "2002:7f00:1::", "2001::1"],
])("refuses %s", (address) => expect(isAllowedAddress(address, NONE)).toBe(false));

it.each(["8.8.8.8", "172.32.0.1", "100.128.0.1", "2606:4700::1111", "::ffff:8.8.8.8"])(
  "allows %s",
  (address) => expect(isAllowedAddress(address, NONE)).toBe(true),
);

it("allows the listed networks, and no neighbour", () => {
  const allowed = new BlockList();
  allowed.addSubnet("10.1.0.0", 16);
  const addresses = ["10.1.200.3", "::ffff:10.1.0.1", "10.2.0.1", "127.0.0.1"];
  expect(addresses.map((address) => isAllowedAddress(address, allowed))).toEqual([true, true, false, false]);
});
