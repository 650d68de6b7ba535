import { readFile } from "node:fs/promises";
import { model } from "./support/models";
import { expectAccessible } from "./support/screens";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

test("an export is edited, checked and imported, beside a colleague's edit", async ({ page, site }) => {
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await site.define(model("jar", { name: { type: "text" }, price: { type: "decimal", scale: 2 } }));
  const plum = await site.api("POST", "models/jar/records", { values: { name: "Plum", price: "3" } });
  await site.createEach("jar", { name: "Quince", price: "4" });

  await open(page, "/m/jar");
  await button("Export").click();
  const started = page.waitForEvent("download");
  await page.getByRole("button", { name: "CSV" }).click();
  const exported = await readFile(await (await started).path(), "utf8");
  await site.api("PATCH", `models/jar/records/${plum.id}`, { values: { price: "3.5" } });

  const buffer = Buffer.from(exported.replace("Plum", "Damson").replace("4.00", ""));
  await open(page, "/import/jar");
  await page.locator("input[type=file]").setInputFiles({ name: "jar.csv", mimeType: "text/csv", buffer });
  await expect(page.getByText("find their records by the _ref column")).toBeVisible();
  await button("Check without storing").click();
  const changes = page.getByRole("list", { name: "Records that would change" });
  await expect(changes.getByRole("listitem").filter({ hasText: "Plum" }).locator("del, ins")).toHaveText([
    "Plum",
    "Damson",
  ]);
  await expect(changes.getByRole("listitem").filter({ hasText: "Quince" }).locator("del, ins")).toHaveText([
    "4.00",
    "empty",
  ]);
  await expectAccessible(page, "changes of a checked import");

  await button("Import now").click();
  await expect(page.getByRole("link", { name: "Open the list" })).toBeVisible();
  expect(await site.column("jar", "name", { sort: "name" })).toEqual(["Damson", "Quince"]);
  expect(await site.column("jar", "price", { sort: "name" })).toEqual(["3.50", null]);
});
