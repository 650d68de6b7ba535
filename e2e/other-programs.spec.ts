import { testOnDatabase } from "./support/databases";
import { input } from "./support/form";
import { expect, open } from "./support/test";

const test = testOnDatabase();

test("a row called .. is saved beside another program's edit, in its table's time zone", async ({
  page,
  site,
  database,
}) => {
  await database.run(`CREATE TABLE public.folder (code text PRIMARY KEY, name text, owner text, opened timestamp);
    INSERT INTO public.folder VALUES ('..', 'Up', 'Ann', '2026-07-01 14:00'), ('=..', 'Other', NULL, NULL)`);
  await site.api("POST", "schema/adopt", { schemas: ["public"] });
  await open(page, "/settings/models/folder");
  await page.getByRole("button", { name: "Change the time zone" }).click();
  await page.getByRole("dialog").getByRole("combobox").selectOption("Europe/Warsaw");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByText("time zone: Europe/Warsaw")).toBeVisible();
  expect((await site.api("GET", "models/folder/records/=..")).values.opened).toBe("2026-07-01T12:00:00.000Z");
  expect((await site.api("GET", "models/folder/records/%3D..")).values.name).toBe("Other");

  await open(page, "/m/folder/~..");
  await input(page, "Name").fill("Parent");
  await database.run("UPDATE public.folder SET owner = 'Bo' WHERE code = '..'");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByText("Saved Parent")).toBeVisible();
  expect(await database.run("SELECT name, owner, opened::text FROM public.folder WHERE code = '..'")).toEqual(
    [{ name: "Parent", owner: "Bo", opened: "2026-07-01 14:00:00" }],
  );
});
