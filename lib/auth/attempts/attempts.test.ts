import { expect, it } from "vitest";
import { Client, newUser, userWithSecondFactor } from "../../../testing/people";
import { refused, useSite } from "../../../testing/site";
import { appCode } from "../../../testing/totp";
import { log } from "../../log";
import { limitAttempts } from ".";

useSite();
log.level = "error";

const attempt = (email: string, address: string, status = 401) =>
  limitAttempts(email, address, async () => new Response(null, { status }));

it("cuts an account off, from whatever address", async () => {
  for (let count = 0; count < 10; count += 1) await attempt("Bob@example.com", `198.51.100.${count}`);
  expect(await refused(attempt("bob@example.com", "203.0.113.1", 200))).toMatchObject({
    status: 429,
    code: "too_many_attempts",
  });
});

it("cuts off a whole IPv6 network, which can then lock nobody out", async () => {
  for (let count = 0; count < 100; count += 1) await attempt(`${count}@example.com`, `2001:db8::${count}`);
  for (let count = 0; count < 11; count += 1) {
    expect((await refused(attempt("cy@example.com", "2001:0DB8:0:0:1:2:3:4"))).status).toBe(429);
  }
  expect((await attempt("cy@example.com", "2001:db8:0:1::1", 200)).ok).toBe(true);
});

it("lets a browser that has signed in before past strangers' failures, but only as that user", async () => {
  const { email, client, secret } = await userWithSecondFactor();
  const [other, stranger] = [await newUser(), new Client()];
  await client.auth("sign-out");
  stranger.address = client.address;
  for (let count = 0; count < 100; count += 1) {
    await attempt(`password ${email}`, client.address).catch(() => {});
  }
  expect((await stranger.signIn(email)).status).toBe(429);
  expect((await client.signIn(other.email)).status).toBe(429);
  expect((await client.signIn(email)).status).toBe(200);
  expect((await client.auth("sign-in/code", { code: appCode(secret, 1) })).status).toBe(204);
  expect((await stranger.signIn(email)).status).toBe(429);
});

it("limits the guesses of a known browser too", async () => {
  const { email } = await newUser();
  const client = await Client.signedIn(email);
  await Promise.all(Array.from({ length: 10 }, () => client.signIn(email, "wrong")));
  expect((await client.signIn(email)).status).toBe(429);
});
