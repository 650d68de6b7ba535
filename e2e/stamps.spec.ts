import { chooseIn } from "./support/builders";
import { testOnDatabase } from "./support/databases";
import { choose, input, save } from "./support/form";
import { expect, open } from "./support/test";

const test = testOnDatabase();

test("a stamp and a random id are set up with no formula typed", async ({ page, designer, site }) => {
  const choosing = (group: string, value: string) => async () => {
    await page.locator("summary", { hasText: "Conditions and formulas" }).click();
    await chooseIn(page.getByRole("group", { name: group, exact: true }), "Field or value", value);
  };
  await designer.model("Memo");
  await designer.field("memo", "Text", "Name");
  await designer.field("memo", "Text", "Code", choosing("Default from a formula", "A new UUID"));
  await designer.field("memo", "Date and time", "Edited", choosing("On every edit, set to", "Now"));

  await open(page, "/m/memo/new");
  await input(page, "Name").fill("First");
  await save(page);
  const [before] = await site.column("memo", "edited");
  await input(page, "Name").fill("Second");
  await save(page);
  expect((await site.column("memo", "edited"))[0] > before).toBe(true);
  expect(await site.column("memo", "code")).toEqual([expect.stringMatching(/^[\da-f-]{36}$/)]);
});

test("an adopted row is added and copied with no id or stamp typed", async ({ page, site, database }) => {
  await database.run(`CREATE TABLE public.router (
    id uuid PRIMARY KEY, name text NOT NULL, address inet NOT NULL, is_spare boolean NOT NULL, settings jsonb NOT NULL,
    created_at timestamp NOT NULL, updated_at timestamp NOT NULL)`);
  await site.api("POST", "schema/adopt", { schemas: ["public"] });
  await open(page, "/m/router/new");
  await input(page, "Name").fill("Hall");
  await input(page, "Address").fill("10.0.0.300");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(input(page, "Address")).toHaveAccessibleDescription(/invalid input syntax for type inet/);
  await input(page, "Address").fill("10.0.0.3");
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await page.waitForURL(/\/router\/[\da-f-]{36}$/);
  const original = page.url();
  await choose(page, "Save as new");
  await expect(page).not.toHaveURL(original);
  expect(await database.run("SELECT count(DISTINCT created_at)::int AS stamps FROM public.router")).toEqual([
    { stamps: 2 },
  ]);
});
