import { beforeAll, expect, it } from "vitest";
import { reads, userWith } from "../../testing/grants";
import { newUser } from "../../testing/people";
import { admin, history, refused, useSite } from "../../testing/site";
import { operator } from "../access/actor";
import { getHistory } from "../records/history";
import { applyBlueprint, undoChange } from "../schema/apply";
import { findOrCreateUser } from "./oidc/find-or-create-user";
import type { OidcSettings } from "./oidc/settings";
import { updateUser } from "./users";

useSite();

const defineRoles = (...roles: object[]) => applyBlueprint(admin, { format: 1, roles });
const [CLERK, ADMIN] = [
  { key: "clerk", label: "Office clerk" },
  { key: "admin", label: "Administrator" },
];

beforeAll(() => defineRoles(CLERK, { key: "cook", label: "Cook" }));

it("tells who changed a user's roles and state, in one entry with the rest of that save", async () => {
  const { id } = await newUser({ roles: ["clerk"] });
  await updateUser(admin, id, { roles: ["clerk", "admin"], name: "Bee" });
  await updateUser(admin, id, { roles: ["admin", "clerk"], active: true });
  await refused(updateUser(admin, id, { roles: ["nobody"] }));
  await updateUser(operator, id, { roles: [], active: false });
  const [byCommand, byAda, added, ...older] = await history("user", id);
  expect([added.changes._roles, older]).toEqual([{ old: [], new: [CLERK] }, []]);
  expect([byAda.by?.id, byAda.changes]).toEqual([
    admin.userId,
    { name: { old: "Bea", new: "Bee" }, _roles: { old: [CLERK], new: [ADMIN, CLERK] } },
  ]);
  expect([byCommand.by, byCommand.changes]).toEqual([
    null,
    { _roles: { old: [ADMIN, CLERK], new: [] }, _active: { old: true, new: false } },
  ]);
});

it("has the roles that single sign-on gave", async () => {
  const oidc = { signUpDomains: ["*"], signUpRoles: ["clerk"] } as OidcSettings;
  const id = await findOrCreateUser(oidc, {
    issuer: "idp",
    subject: "1",
    email: "sam@example.com",
    isVerified: true,
  });
  expect((await history("user", id))[0].changes._roles).toEqual({ old: [], new: [CLERK] });
});

it("follows a renamed role, and tells of its removal and of the undo to those who held it", async () => {
  const [{ id }, other] = [await newUser({ roles: ["clerk", "cook"] }), await newUser({ roles: ["clerk"] })];
  const told = async (user = id) => (await history("user", user)).map(({ changes }) => changes._roles);
  const CHEF = { key: "chef", label: "Chef" };
  await defineRoles({ ...CHEF, renamedFrom: "cook" });
  expect(await told()).toEqual([{ old: [], new: [CLERK, CHEF] }]);

  const removal = { format: 1, roles: [{ key: "chef", remove: true }] };
  await applyBlueprint(admin, removal, { dryRun: true });
  const { change } = await applyBlueprint(admin, removal);
  expect(await told()).toEqual([
    { old: [CLERK, CHEF], new: [CLERK] },
    { old: [], new: [CLERK, { key: "cook", label: "Cook" }] },
  ]);
  await undoChange(admin, change!);
  const [latest, ...older] = await history("user", id);
  expect([latest.by?.id, latest.changes, older.length]).toEqual([
    admin.userId,
    { _roles: { old: [CLERK], new: [CLERK, CHEF] } },
    2,
  ]);
  expect(await told(other.id)).toHaveLength(1);
});

it("shows them to the user, and not to others who may read the user's record", async () => {
  const [one, other] = [await userWith([reads("user")]), await userWith([reads("user")])];
  expect((await one.history("user", one.id))[0].changes).toHaveProperty("_roles");
  expect((await getHistory(other.actor, "user", one.id)).items[0].changes).not.toHaveProperty("_roles");
});
