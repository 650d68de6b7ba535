import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const text = (key: string) => ({ key, type: "text" });
const withFields = (...fields: object[]) => ({ format: 1, models: [{ key: "order", fields }] });
const released = withFields({ key: "remark", formerKeys: ["note"], type: "text" });

test.beforeEach(async ({ site }) => {
  await site.api("POST", "schema/apply?exact=true", { models: [] });
  await site.api("POST", "schema/apply?exact=true", withFields(text("note"), text("fax")));
  await site.create("order", { note: "Ring twice", fax: "555" });
});

test("the command line compares a file with the site, and removes data only when told to", async ({
  site,
}) => {
  const file = path.join(site.dataDir, "blueprint.json");
  await writeFile(file, JSON.stringify({ $schema: "./blueprint.schema.json", ...released }));
  const run = (...args: string[]) => site.run(["schema", ...args]).finished();
  expect(await run("diff", file)).toMatchObject({
    status: 2,
    stdout: "- models.order.fields.fax\n~ models.order.fields.remark: renamed from note\n",
  });
  expect((await run("diff", "package.json")).status).toBe(1);
  expect((await run("apply", file)).stdout).toMatch(
    /Rename the field order.note to remark.*--exact:\n {2}models.order.fields.fax\n$/s,
  );
  expect(await run("apply", file, "--exact")).toMatchObject({
    status: 1,
    stdout: "Remove the field order.fax. This concerns 1 record.\n",
    stderr: expect.stringContaining("--allow-loss"),
  });
  expect(await run("apply", file, "--exact", "--allow-loss")).toMatchObject({ status: 0 });
  expect((await site.all("order"))[0].values).toEqual({ remark: "Ring twice" });
  await run("export", "-o", file);
  expect(JSON.parse(await readFile(file, "utf8"))).toEqual({
    $schema: "./blueprint.schema.json",
    ...released,
  });
  expect(await run("diff", file)).toMatchObject({ status: 0, stdout: "No differences.\n" });
  const served = await site.call("GET", "schema/blueprint.schema.json", undefined, { cookie: "" });
  expect(JSON.parse((await run("json-schema")).stdout)).toEqual(served.body);
});

test("the API removes what a file lacks without asking, and an undo brings every value back", async ({
  site,
}) => {
  const before = (await site.all("order")).map(({ id, values }) => ({ id, values }));
  for (const file of [released, { models: [] }]) {
    const { change } = await site.api("POST", "schema/apply?exact=true", file);
    expect(await site.api("GET", "schema")).toMatchObject(file);
    await site.api("POST", `schema/changes/${change}/undo`);
    expect(await site.all("order")).toMatchObject(before);
  }
});

test("the designer says what a file leaves, and makes the site equal to it", async ({ page, site }) => {
  await open(page, "/settings/models");
  await page.locator("input[type=file]").setInputFiles({
    name: "blueprint.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(released)),
  });
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("models.order.fields.fax");
  await dialog.getByRole("checkbox", { name: "Make the site equal to the file" }).check();
  await expect(dialog.getByRole("listitem").first()).toContainText("Remove the field “Fax” from Order");
  await expect(dialog.getByRole("button", { name: "Apply" })).toBeDisabled();
  await dialog.getByRole("checkbox", { name: "Remove the data listed above" }).check();
  await dialog.getByRole("button", { name: "Apply" }).click();
  await expect(dialog).toBeHidden();
  expect(await site.api("GET", "schema")).toEqual(released);
  expect(await site.column("order", "remark")).toEqual(["Ring twice"]);
});
