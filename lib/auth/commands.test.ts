import { expect, it, vi } from "vitest";
import { main } from "../../bin/cli";
import { admin, defineFields, read, useSite } from "../../testing/site";
import { database } from "../db/client";
import { applyBlueprint } from "../schema/apply";
import { getUser, userIdOf } from "./users/directory";
import { findLinkOwner } from "./passwords/links";

useSite();

/** Runs `fieldhouse user …` in this process. Gives what it prints, or its complaint if it fails. */
async function user(...args: string[]) {
  vi.spyOn(process, "exit").mockReturnValue(undefined as never);
  const [out, error] = (["log", "error"] as const).map((stream) =>
    vi.spyOn(console, stream).mockReturnValue(),
  );
  await main(["node", "fieldhouse", "user", ...args]);
  const printed = process.exitCode ? `Failed: ${error.mock.lastCall}` : out.mock.calls.join("\n");
  process.exitCode = undefined;
  vi.restoreAllMocks();
  return printed;
}

const bea = ["--email", "bea@example.com"];
const ownerOf = async (link: string) => (await findLinkOwner(new URL(link).hash.slice(1))).email;

it("creates a user with roles and custom fields, and changes their roles", async () => {
  await applyBlueprint(admin, { format: 1, roles: [{ key: "clerk", grants: [] }] });
  await defineFields("user", { key: "desk", type: "integer" });
  const create = (...args: string[]) => user("create", ...bea, "--password", "long enough", ...args);
  expect(await create("--role", "chief")).toBe("Failed: roles: There is no role “chief”.");
  expect(await create("--values", "[]")).toMatch("Failed: --values must be a JSON object");
  expect(await create("--role", "clerk", "admin", "--values", '{"desk": 3}')).toBe(
    "Created bea@example.com.",
  );
  const id = await userIdOf(admin, "bea@example.com");
  expect([(await getUser(admin, id)).roles, (await read("user", id)).desk]).toEqual([["clerk", "admin"], 3]);
  expect(await user("set-roles", ...bea, "clerk")).toBe("bea@example.com now has clerk.");
});

it("prints links to invite and to reset", async () => {
  expect(await ownerOf(await user("invite", "--email", "cy@example.com"))).toBe("cy@example.com");
  expect(await ownerOf(await user("reset-password", ...bea, "--link"))).toBe("bea@example.com");
  expect(await user("reset-password", "--email", "no@example.com", "--link")).toMatch("Failed: No user has");
});

it("deactivates and activates, turns a second factor off, and lists the outcome", async () => {
  const listed = async () =>
    (await user("list")).split("\n").map((line) => line.split("\t").slice(2).join(" "));
  await database().user.update({ where: { email: "bea@example.com" }, data: { twoFactorEnabled: true } });
  expect(await user("deactivate", "--email", "ada@example.com")).toMatch(/^Failed: .* last administrator/);
  await user("deactivate", ...bea);
  expect(await listed()).toEqual([
    "Ada admin active -",
    "bea clerk deactivated two-factor",
    "cy - invited -",
  ]);
  await user("activate", ...bea);
  await user("disable-two-factor", ...bea);
  expect((await listed())[1]).toBe("bea clerk active -");
});
