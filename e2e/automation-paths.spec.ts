import { expect, open, test } from "./support/test";

test("an import and a bulk edit say what they set off, and an administrator can do without", async ({
  page,
  site,
}) => {
  await site.define({
    key: "puncheon",
    fields: [
      { key: "name", type: "text" },
      { key: "note", type: "text" },
      { key: "saves", type: "integer", default: 0, readOnly: true },
    ],
    automations: [{ key: "count", on: ["create", "update"], steps: [{ set: { saves: "saves + 1" } }] }],
  });
  const saves = async (): Promise<number[]> =>
    (await site.api("GET", "models/puncheon/records")).items.map(({ values }: any) => values.saves);

  await open(page, "/import/puncheon");
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name: "rows.csv", mimeType: "text/csv", buffer: Buffer.from("name,note\nA,x\nB,y") });
  await expect(page.getByRole("checkbox", { name: "Run automations" })).toBeChecked();
  await page.getByRole("button", { name: /^Check/ }).click();
  await expect(page.getByText("This sets off 2 runs of automations.")).toBeVisible();
  await page.getByRole("button", { name: "Import now" }).click();
  await expect.poll(saves).toEqual([1, 1]);

  await open(page, "/m/puncheon");
  await page.getByRole("checkbox", { name: "Select A", exact: true }).check();
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("button", { name: "Note" }).click();
  await dialog.getByRole("textbox").fill("z");
  await expect(dialog.getByText("This sets off 1 run of an automation.")).toBeVisible();
  await dialog.getByRole("checkbox", { name: "Run automations" }).uncheck();
  await dialog.getByRole("button", { name: /^Edit 1/ }).click();
  await expect(dialog).toBeHidden();
  expect(await saves()).toEqual([1, 1]);

  await site.api("POST", "models/puncheon/import?automations=false", "name,note\nC,x");
  expect((await saves()).sort()).toEqual([0, 1, 1]);
});
