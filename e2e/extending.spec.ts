import { writeFile } from "node:fs/promises";
import { createClient } from "../sdk/index.js";
import { Designer } from "./support/designer";
import { input, save } from "./support/form";
import { expectColumns } from "./support/list";
import { expectHookedImport, order, writeConfig } from "./support/site-code";
import { bareTest as test, expect, open, signIn } from "./support/test";

test("a configuration file's hook, step and type work in the browser, the client and the commands", async ({
  newSite,
  context,
  page,
}) => {
  const variables: Record<string, string> = {};
  const site = await newSite(variables);
  const file = (variables.FIELDHOUSE_CONFIG = await writeConfig(site));
  await (await site.start()).signIn();
  expect(site.server!.stderr).toContain("has hooks for “order”, but no model has that key");
  await signIn(context, site);
  await site.define(order);
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();

  await new Designer(page, site.url).field("order", "IBAN", "Account");
  await open(page, `${site.url}/settings/models/order/automations`);
  await press("Add automation");
  await page.getByLabel("Label (English)").fill("Locate");
  await press("Add a step");
  await page.getByRole("menuitem", { name: "Run this site’s code" }).click();
  await page.getByLabel("Step to run").selectOption("geocode");
  await press("Save");
  await expect(page.getByRole("dialog")).toBeHidden();

  await open(page, `${site.url}/m/order/new`);
  await input(page, "Code").fill("X");
  await input(page, "Account").fill("DE 89 37 04");
  await press("Save");
  await expect(page.getByText("X is reserved.").first()).toBeVisible();
  await input(page, "Code").fill("stray");
  await save(page);
  await open(page, `${site.url}/m/order`);
  await expectColumns(page, { Code: ["STRAY"], Zone: ["N"], Account: ["DE89 3704"] });

  const { key } = await site.api("POST", "keys", { name: "Client" });
  const client = createClient({ url: site.url, key });
  const made = await client.create("order", { code: "b", account: "PL 1" });
  expect((await client.update("order", made, { code: "c" })).values).toEqual({
    code: "C",
    zone: "N",
    account: "PL1",
  });
  await expect(client.create("order", { code: "X" })).rejects.toMatchObject({
    status: 422,
    errors: [{ path: "code" }],
  });
  await expect(client.create("order", { account: "loop" })).rejects.toMatchObject({
    status: 422,
    errors: [{ code: "custom_type_timeout" }],
  });
  // The background process answers this.
  await site.api("POST", "models/order/bulk", { action: "update", ids: [made.id], values: { code: "d" } });
  expect((await client.get("order", made.id)).title).toBe("D");
  await client.delete("order", made);
  expect((await client.list("order", { sort: "code" })).items).toMatchObject([{ title: "STRAY" }]);

  await expectHookedImport(site);
  await open(page, `${site.url}/settings/system`);
  await expect(page.getByText("order.beforeSave, order.afterCommit")).toBeVisible();

  // The automation would need the file's step.
  const command = ["import", "order", `${site.dataDir}/orders.csv`, "--no-automations"];
  const importWithoutFile = () => site.run(command, { FIELDHOUSE_CONFIG: "" }).finished();
  expect(await importWithoutFile()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("has the hook “order.beforeSave”, but"),
  });

  await writeFile(file, "export default { hoks: {} };");
  expect(await site.run(["start"]).finished()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^The configuration file .* did you mean `hooks`\?\n$/),
  });
  expect((await site.run(["export", "order"]).finished()).stdout).toContain("DE893704");
  expect((await site.run(["forget-hooks"]).finished()).stdout).toContain("order.beforeSave");
  expect((await importWithoutFile()).status).toBe(0);
});
