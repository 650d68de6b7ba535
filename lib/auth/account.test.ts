import { expect, it } from "vitest";
import { GET } from "../../app/api/auth/[...path]/route";
import * as password from "../../app/api/v1/me/password/route";
import * as session from "../../app/api/v1/me/sessions/[id]/route";
import * as sessions from "../../app/api/v1/me/sessions/route";
import { Client, newUser, PASSWORD } from "../../testing/people";
import { useSite } from "../../testing/site";
import { auth } from "./auth";

useSite();

const areSignedIn = (...clients: Client[]) =>
  Promise.all(clients.map(async (client) => !!(await client.viewer())));

it("changes the password for one who knows it, and ends their other sessions", async () => {
  const { email } = await newUser();
  const [here, there] = [await Client.signedIn(email), await Client.signedIn(email)];
  const change = async (current: string, to: string) =>
    (await here.call(password.POST, { body: { current, password: to } })).outcome;
  expect(await change("a guess", "a new password")).toBe("422 current: wrong_password");
  expect(await change(PASSWORD, "short")).toBe("422 password: bad_password");
  expect(await change(PASSWORD, "a new password")).toBe("204");
  expect(await areSignedIn(here, there)).toEqual([true, false]);
  expect([(await there.signIn(email)).status, (await there.signIn(email, "a new password")).status]).toEqual([
    401, 200,
  ]);
});

it("counts guesses at the current password as failed sign-ins", async () => {
  const { email } = await newUser();
  const client = await Client.signedIn(email);
  const body = { current: "a guess", password: "a new password" };
  await Promise.all(Array.from({ length: 10 }, () => client.call(password.POST, { body })));
  expect((await client.call(password.POST, { body: { ...body, current: PASSWORD } })).status).toBe(429);
});

it("lists and ends one's own sessions, and nobody else's", async () => {
  const { email } = await newUser();
  const [here, second, third] = [
    await Client.signedIn(email),
    await Client.signedIn(email),
    await Client.signedIn(email),
  ];
  const ada = await Client.signedIn("ada@example.com");
  const { items } = (await here.call(sessions.GET)).body;
  expect(items).toMatchObject(
    [third, second, here].map((client) => ({ address: client.address, current: client === here })),
  );
  expect(Object.keys(items[0])).not.toContain("token");

  const params = { id: items[0].id };
  expect((await ada.call(session.DELETE, { params })).status).toBe(404);
  await here.call(session.DELETE, { params });
  expect(await areSignedIn(here, second, third)).toEqual([true, true, false]);
  await here.call(sessions.DELETE);
  expect(await areSignedIn(here, second, ada)).toEqual([true, false, true]);
});

it("reaches only three of better-auth's routes", async () => {
  const client = await Client.signedIn((await newUser()).email);
  const paths = Object.values(auth().api).flatMap(({ path }: any) => path?.slice(1) ?? []);
  const reached = [];
  for (const path of [...paths.filter((path) => path !== "sign-out"), "constructor", "sign-out"]) {
    const answers = [await client.auth(path), await client.call(GET, { params: { path: path.split("/") } })];
    if (answers.some(({ outcome }) => outcome !== "404 no_such_route")) reached.push(path);
  }
  expect(paths).toEqual(expect.arrayContaining(["update-user", "change-email", "sign-in/vouched"]));
  expect(reached.sort()).toEqual(["get-session", "sign-in/email", "sign-out"]);
});
