import { describe, expect, it } from "vitest";
import * as users from "../../../app/api/v1/users/route";
import { faults } from "../../../testing/archives";
import { Client, newUser, PASSWORD } from "../../../testing/people";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  history,
  read,
  refused,
  update,
  useSite,
} from "../../../testing/site";
import { operator } from "../../access/actor";
import { database } from "../../db/client";
import { applyBlueprint } from "../../schema/apply";
import { getUser, listUsers } from "./directory";
import { inviteUser } from "../passwords/links";
import { updateUser } from ".";

useSite();

const post = async (body: object, as = "ada@example.com") =>
  (await Client.signedIn(as)).call(users.POST, { body });

describe("POST /users", () => {
  it("adds someone who can sign in, under the id of their record", async () => {
    const { status, body } = await post({
      email: "Cy@Example.com",
      name: " Cy ",
      password: PASSWORD,
      roles: [],
    });
    expect(status).toBe(201);
    expect(body).toMatchObject({
      email: "cy@example.com",
      name: "Cy",
      roles: [],
      active: true,
      invited: false,
    });
    expect(await read("user", body.id)).toEqual({ name: "Cy", email: "cy@example.com" });
    expect(await (await Client.signedIn("cy@example.com")).viewer()).toMatchObject({ userId: body.id });
  });

  it("gives every problem at once", async () => {
    const bad = {
      email: "ADA@example.com",
      name: "\u0000",
      password: "short",
      roles: ["chief"],
      values: { hat: 1 },
    };
    expect((await post(bad)).outcome).toBe(
      "422 password: bad_password, email: email_taken, name: bad_account_name, roles: unknown_role, hat: unknown_field",
    );
  });

  it("gives an address to one of two who ask for it at once", async () => {
    const results = await Promise.allSettled([1, 2].map(() => newUser({ email: "twin@example.com" })));
    expect(results.map((result: any) => result.reason?.message ?? "added").sort()).toEqual([
      "added",
      "email: email_taken",
    ]);
    expect(await column("user", "email", { search: "twin" })).toEqual(["twin@example.com"]);
  });

  it("is for administrators, as are the list and changes to oneself", async () => {
    const { id, email } = await newUser();
    const self = { userId: id, roles: [] };
    expect((await post({}, email)).outcome).toBe("403 administrators_only");
    expect((await refused(listUsers(self))).status).toBe(403);
    expect((await refused(getUser(self, admin.userId!))).status).toBe(403);
    expect((await refused(updateUser(self, id, { roles: ["admin"] }))).status).toBe(403);
  });
});

it("lists users by address, a page at a time, and searches for words as they are typed", async () => {
  for (const name of ["c", "a", "b"]) await newUser({ email: `${name}@list.example`, name: `${name} 100%` });
  const first = await listUsers(admin, { search: "LIST %", limit: 2 });
  const second = await listUsers(admin, { search: "%", cursor: first.next! });
  expect([first, second].map(({ items }) => items.map(({ name }) => name[0]))).toEqual([["a", "b"], ["c"]]);
  expect(second.next).toBeNull();
  expect((await refused(listUsers(admin, { search: "\u0000" }))).status).toBe(400);
  expect((await refused(getUser(admin, "\u0000"))).status).toBe(404);
});

it("tidies a user's name and address, and finds them without their marks", async () => {
  await newUser({ email: " Ahmad@Marks.example ", name: " Rene\u0301 أحمد " });
  expect((await listUsers(admin, { search: "rene احمد" })).items).toMatchObject([
    { email: "ahmad@marks.example", name: "Ren\u00e9 أحمد" },
  ]);
});

describe("a change of access", () => {
  it("speaks of roles by key, and survives their renaming", async () => {
    await applyBlueprint(admin, { format: 1, roles: [{ key: "clerk", grants: [] }] });
    const { id, email } = await newUser({ roles: ["clerk", "clerk"] });
    await applyBlueprint(admin, { format: 1, roles: [{ key: "teller", renamedFrom: "clerk" }] });
    expect((await getUser(admin, id)).roles).toEqual(["teller"]);
    expect((await new Client().signIn(email)).body.user.roles).toEqual(["teller"]);
  });

  it("holds from a session's next request", async () => {
    const { id, email } = await newUser({ roles: ["admin"] });
    const client = await Client.signedIn(email);
    expect((await client.call(users.GET)).status).toBe(200);
    await updateUser(admin, id, { roles: [] });
    expect((await client.call(users.GET)).status).toBe(403);
    await updateUser(admin, id, { active: false });
    expect((await client.call(users.GET)).status).toBe(401);
    expect((await new Client().signIn(email)).outcome).toBe("401 deactivated");
    expect((await new Client().signIn(email, "a wrong guess")).outcome).toBe("401 wrong_credentials");

    await updateUser(admin, id, { active: true });
    expect(await client.viewer()).toBeUndefined();
    expect((await client.signIn(email)).status).toBe(200);
  });

  it("leaves the last administrator, for whom an invited one does not stand in", async () => {
    await inviteUser(admin, { email: "later@example.com", name: "Later", roles: ["admin"] });
    const change = async (to: object) => (await refused(updateUser(operator, admin.userId!, to))).summary;
    expect(await change({ roles: [] })).toEqual(["roles: last_administrator"]);
    expect(await change({ active: false, name: "Gone" })).toEqual(["active: last_administrator"]);
    expect(await getUser(admin, admin.userId!)).toMatchObject({
      name: "Ada",
      active: true,
      roles: ["admin"],
    });
  });

  it("leaves one of several administrators who are all taken away at once", async () => {
    const ids = [admin.userId!];
    while (ids.length < 6) ids.push((await newUser({ roles: ["admin"] })).id);
    const results = await Promise.allSettled(
      ids.map((id, index) => updateUser(operator, id, index % 2 ? { active: false } : { roles: [] })),
    );
    expect(results.filter(({ status }) => status === "rejected")).toHaveLength(1);
    expect(
      await database().user.count({ where: { id: { in: ids }, active: true, roles: { has: "admin" } } }),
    ).toBe(1);
    await updateUser(operator, admin.userId!, { roles: ["admin"], active: true });
  });
});

describe("custom fields", () => {
  let shop: string;

  it("are saved with the account, with their defaults and links", async () => {
    await define(
      {
        key: "shop",
        fields: [
          { key: "name", type: "text" },
          { key: "letters", type: "computed", formula: "sum(staff, length(name))" },
        ],
      },
      {
        key: "user",
        fields: [
          { key: "shop", type: "reference", to: "shop", reverse: "staff" },
          { key: "covers", type: "references", to: "shop" },
          { key: "badge", type: "text", unique: true },
        ],
        rules: [{ key: "no_robots", type: "check", formula: "name != 'Robot'" }],
      },
    );
    const south = (await create("shop", { name: "South" })).id;
    for (const { id } of (await listUsers(admin)).items) await update("user", id, { shop: south });
    await defineFields(
      "user",
      { key: "shop", required: true },
      { key: "badge", defaultFormula: "upper(name)" },
    );
    shop = (await create("shop", { name: "North" })).id;
    const { id } = await newUser({ name: "Dee", values: { shop, covers: [shop] } });
    expect(await read("user", id)).toMatchObject({
      shop: { id: shop },
      covers: [{ id: shop }],
      badge: "DEE",
    });
    expect((await read("shop", shop)).letters).toBe(3);
  });

  it.each([
    [{ values: {} }, "shop: required"],
    [{ values: { shop: "999999" } }, "shop: no_such_target"],
    [{ name: "Dee" }, "badge: duplicate"],
    [{ name: "Robot" }, "name: check_failed"],
    [{ values: { email: "other@example.com" } }, "email: read_only"],
  ])("refuse %j, and leave no account behind", async (user, problem) => {
    const before = await database().user.count();
    expect((await refused(newUser(user))).summary).toContain(problem);
    expect(await database().user.count()).toBe(before);
  });

  it("meet a change of name in their rules and totals", async () => {
    const { id } = await newUser({ name: "Flo", values: { shop } });
    expect((await refused(updateUser(admin, id, { name: "Robot" }))).summary).toEqual(["name: check_failed"]);
    expect((await refused(updateUser(admin, id, { email: "ada@example.com" }))).code).toBe("email_taken");
    await updateUser(admin, id, { name: "Florence", email: "flo@example.com", values: { badge: "F" } });
    expect(await read("user", id)).toMatchObject({ name: "Florence", email: "flo@example.com", badge: "F" });
    expect((await read("shop", shop)).letters).toBe(11);
    expect(JSON.stringify((await history("user", id))[0].changes)).toMatch(/"Flo".*"Florence"/);
    await Client.signedIn("flo@example.com");
    expect(await faults()).toEqual([]);
  });

  it("are not required of someone whom nobody could ask, nor to deactivate them", async () => {
    const { id } = await newUser({ name: "Gil" });
    expect(await read("user", id)).toMatchObject({ shop: null, badge: "GIL" });
    await defineFields("user", { key: "locker", type: "text", requiredWhen: "name = 'Hal'" });
    const hal = await newUser({ name: "Hal" });
    expect((await updateUser(admin, hal.id, { active: false })).active).toBe(false);
  });
});
