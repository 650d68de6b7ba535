import { expect, it } from "vitest";
import { isMultiTenant, vouchesForEmail } from "./known-providers";

const GOOGLE = "https://accounts.google.com";

it.each([
  [GOOGLE, { email: "kim@mill.example", email_verified: true }, false],
  ["accounts.google.com", { email: "kim@mill.example", email_verified: true }, false],
  [GOOGLE, { email: "kim@notgmail.com", email_verified: true }, false],
  [GOOGLE, { email: "kim@mill.example", hd: "mill.example" }, false],
  [GOOGLE, { email: "kim@mill.example", email_verified: true, hd: "mill.example" }, true],
  [GOOGLE, { email: "Kim@Gmail.com", email_verified: true }, true],
  ["https://id.example.com", { email: "kim@mill.example", email_verified: "true" }, true],
  ["https://id.example.com", { email: "kim@mill.example" }, undefined],
])("%s vouches for %j: %s", (issuer, claims, expected) => {
  expect(vouchesForEmail(issuer, claims)).toBe(expected);
});

it.each([
  ["https://login.microsoftonline.com/common/v2.0", true],
  ["https://login.microsoftonline.us/Organizations/v2.0", true],
  ["https://login.windows.net/common", true],
  ["https://id.example.com/{tenantid}/v2.0", true],
  ["https://login.microsoftonline.com/0b6f2c1e-1111-4222-8333-944455566677/v2.0", false],
  ["https://id.example.com/common", false],
])("%s is for many tenants: %s", (issuer, expected) => {
  expect(isMultiTenant(new URL(issuer))).toBe(expected);
});
