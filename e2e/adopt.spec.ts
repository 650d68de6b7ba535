import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { contentsOf } from "../testing/elsewhere";
import { hasPagila, loadPagila } from "../testing/pagila";
import { testOnDatabase } from "./support/databases";
import { addRow, choose, input, save } from "./support/form";
import { expectColumns, expectList } from "./support/list";
import { expectAccessible } from "./support/screens";
import { expect, open, pick } from "./support/test";

const test = testOnDatabase();

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const said = (page: Page) => page.getByRole("main").getByRole("alert");
const heading = (page: Page) => page.getByRole("heading", { level: 1 });
const tableRow = (page: Page, name: string) =>
  page
    .getByRole("main")
    .getByRole("listitem")
    .filter({ has: page.locator(`label bdi:text-is("${name}")`) });

async function adoptTicked(page: Page, name: string | RegExp) {
  await button(page, name).click();
  await page.getByRole("dialog").getByRole("button", { name: "Adopt", exact: true }).click();
}

async function adoptAll(page: Page) {
  await page.getByLabel("Select all").check();
  await adoptTicked(page, /^Adopt \d+ table/);
}

test.describe.serial("a film database", () => {
  test.skip(!hasPagila, "FIELDHOUSE_SAMPLE_DATA is not set");
  const SCHEMAS = ["public", "legacy"];
  let before: unknown;

  test("is offered on the home page, and adopted in Settings", async ({ page, database }) => {
    await loadPagila(database.url);
    before = await contentsOf(SCHEMAS, database.url);
    await open(page, "/");
    await page.getByRole("link", { name: "Adopt tables" }).click();
    await expect(tableRow(page, "film_list")).toContainText("View · read-only");
    await expectAccessible(page, "tables to adopt");
    await adoptAll(page);
    await expect(page.getByText(/^Adopted \d+ tables\.$/)).toBeVisible();
    await page.getByText(/^\d+ were skipped$/).click();
    await expect(page.getByText("It is a partition of payment").first()).toBeVisible();
    await expect(tableRow(page, "film")).toContainText("Adopted");
    await expect(page.getByRole("region", { name: "Suggested indexes" })).toContainText("CREATE INDEX");
    await expectAccessible(page, "adopted tables");
  });

  test("every list and form opens, and saving them unchanged writes nothing", async ({
    page,
    site,
    database,
  }) => {
    test.slow();
    const models = (await site.api("GET", "models")).items.filter(({ table }: any) => table);
    expect(models.length).toBeGreaterThan(20);
    for (const { key, table } of models) {
      await test.step(key, async () => {
        await page.goto(`/m/${key}`);
        const first = page.locator("tbody a").first();
        const unfilled = page.getByText("has no rows until it is refreshed");
        await expect(first.or(unfilled)).toBeVisible();
        if (await unfilled.isVisible()) return;
        await expect(page.locator(`a[href='/m/${key}/new']`)).toHaveCount(table.readOnly ? 0 : 1);
        await first.click();
        await expect(button(page, "More actions")).toBeEnabled();
        if (table.readOnly) {
          await expect(page.getByRole("note")).toContainText("Read-only, because");
          await expect(button(page, /^(Save|History and comments)$/)).toHaveCount(0);
        } else await save(page);
        await expect(said(page)).toHaveCount(0);
      });
    }
    expect(await contentsOf(SCHEMAS, database.url)).toEqual(before);
  });

  test("a film's actors and its list of features are edited in its form", async ({ page, database }) => {
    await open(page, "/m/film/1");
    await button(page, "Remove PENELOPE GUINESS").click();
    await pick(page, "Actors", "NICK WAHLBERG");
    await page.getByLabel("Special features").fill("Trailers\nBloopers, all");
    await save(page);
    expect(await database.run("SELECT actor_id FROM film_actor WHERE film_id = 1 AND actor_id < 3")).toEqual([
      { actor_id: 2 },
    ]);
    expect(await database.run("SELECT special_features FROM film WHERE film_id = 1")).toEqual([
      { special_features: ["Trailers", "Bloopers, all"] },
    ]);
  });

  test("a constraint's refusal stands at its field", async ({ page }) => {
    await open(page, "/m/film/2");
    await input(page, "Release year").fill("1800");
    await button(page, "Save").click();
    await expect(input(page, "Release year")).toHaveAccessibleDescription(/year_check/);
    await expect(input(page, "Release year")).toBeFocused();
  });

  test("a custom field is kept beside the row, and a label changes no column", async ({
    page,
    designer,
    database,
  }) => {
    const untouched = await contentsOf(SCHEMAS, database.url);
    await designer.field("category", "Text", "Shelf");
    await designer.computed("category", "Sign", 'name & " " & shelf');
    await designer.edit("category", "Name");
    await expect(page.getByRole("dialog", { name: "Name" })).toContainText(
      "It shows the column name of public.category.",
    );
    await expect(page.getByRole("checkbox", { name: /^Unique/ })).toHaveCount(0);
    await page.getByLabel("Label (English)").fill("Genre");
    await button(page, "Save").click();
    await expect(page.getByRole("dialog", { name: "Name" })).toBeHidden();
    await open(page, "/m/category/1");
    await input(page, "Shelf").fill("A1");
    await save(page);
    await open(page, "/m/category/1");
    await expect(input(page, "Genre")).toHaveValue("Action");
    await expect(input(page, "Sign")).toHaveText("Action A1");
    // The save has moved the row's `last_update`.
    const others = (parts: { part: string }[]) => parts.filter(({ part }) => part !== "category");
    expect(others(await contentsOf(SCHEMAS, database.url))).toEqual(others(untouched));
  });
});

const KEYS = ["new", "a/b?c#d", "100%", "%41", "żółć 1.5", "x,y~0", "~new", "boot.rsc"];

const DEPOT = `
  CREATE SCHEMA depot; SET search_path = depot;
  CREATE TABLE bin (code text PRIMARY KEY, name text NOT NULL, place text NOT NULL DEFAULT '', owner text NOT NULL, colour text, barcode bigint);
  CREATE TABLE slot (bin text REFERENCES bin ON DELETE CASCADE, mark text, amount int, PRIMARY KEY (bin, mark));
  CREATE TABLE tally (ticket int, bin_code text, slot_mark text);
  CREATE FUNCTION guard() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Bins are never pink.'; END $$;
  CREATE TRIGGER guard BEFORE UPDATE ON bin FOR EACH ROW WHEN (NEW.colour = 'pink') EXECUTE FUNCTION guard();
  INSERT INTO bin SELECT code, 'Bin ' || code, E'Hall\\nNorth', '' FROM unnest(ARRAY['${KEYS.join("', '")}']) code;
  INSERT INTO slot SELECT code, 'a.b[0]', 1 FROM bin;
  INSERT INTO tally VALUES (1, '100%', 'a.b[0]'), (2, 'new', 'a.b[0]');`;

test.describe.serial("a made-up depot", () => {
  test("some tables are adopted, and that is undone", async ({ page, database }) => {
    await database.run(DEPOT);
    await open(page, "/settings/tables");
    await expect(tableRow(page, "tally")).toContainText("read-only: no key");
    await page.getByLabel("bin", { exact: true }).check();
    await adoptTicked(page, "Adopt 1 table");
    await expect(tableRow(page, "bin")).toContainText("Adopted");
    await expect(tableRow(page, "slot")).toContainText("New");
    await button(page, "Undo").click();
    await expect(tableRow(page, "bin")).toContainText("New");
    await page.getByLabel("Select those in depot").check();
    await adoptTicked(page, "Adopt 3 tables");
    await tableRow(page, "bin").getByRole("link").click();
    await button(page, "As of").click();
    await expect(page.getByRole("dialog", { name: "As of" })).toContainText("cannot be shown as it was");
  });

  test("any key opens and saves with its rows, and what was not typed in stays as it was", async ({
    page,
    database,
  }) => {
    for (const key of KEYS) {
      await page.goto("/m/bin");
      await page
        .getByRole("cell", { name: `Bin ${key}`, exact: true })
        .getByRole("link")
        .or(page.getByRole("link", { name: key, exact: true }))
        .click();
      await expect(heading(page)).toHaveText(`Bin ${key}`);
      await page.reload();
      await expect(page).toHaveTitle(`Bin ${key} · Fieldhouse`);
      await expect(page.getByRole("status", { name: "Code" })).toHaveText(key);
      await input(page, "Colour").fill("red");
      await page.getByLabel("Amount, row 1").fill("7");
      await save(page);
    }
    expect(
      await database.run("SELECT place, owner, colour, amount FROM depot.bin JOIN depot.slot ON bin = code"),
    ).toEqual(KEYS.map(() => ({ place: "Hall\nNorth", owner: "", colour: "red", amount: 7 })));
  });

  test("a key is typed for a new record, a new row and a copy, and a delete is for good", async ({
    page,
    database,
  }) => {
    await open(page, "/m/bin/new");
    for (const label of ["Code", "Name", "Owner"]) await input(page, label).fill("n/1");
    await addRow(page, "Slot");
    await page.getByLabel("Mark, row 1").fill("m,1");
    await button(page, "Save").click();
    await page.waitForURL("**/m/bin/n%2F1");
    await expect(page.getByRole("cell", { name: "m,1" })).toBeVisible();
    await expect(page.getByLabel("Mark, row 1")).toHaveCount(0);

    await choose(page, "Save as new");
    const asking = page.getByRole("dialog", { name: "Save as new" });
    await asking.getByRole("button", { name: "Save" }).click();
    await expect(asking.getByRole("alert")).toContainText("Code must be unique");
    await asking.getByLabel("Code").fill("n/2");
    await asking.getByRole("button", { name: "Save" }).click();
    await page.waitForURL("**/m/bin/n%2F2");
    const owners = () => database.run("SELECT bin FROM depot.slot WHERE mark = 'm,1' ORDER BY 1");
    expect(await owners()).toEqual([{ bin: "n/1" }, { bin: "n/2" }]);

    await choose(page, "Delete");
    await expect(page.getByText("There is no trash")).toBeVisible();
    await button(page, "Delete for good").click();
    await expect(page.getByText("Deleted n/1")).toBeVisible();
    await expect(page.getByText("Undo")).toHaveCount(0);
    expect(await owners()).toEqual([{ bin: "n/1" }]);
  });

  test("a bigint takes all its 19 digits", async ({ page, database }) => {
    await open(page, "/m/bin/100%25");
    await input(page, "Barcode").fill("9223372036854775807");
    await save(page);
    const stored = await database.run("SELECT barcode::text FROM depot.bin WHERE code = '100%'");
    expect(stored).toEqual([{ barcode: "9223372036854775807" }]);
  });

  test("a trigger's message is shown", async ({ page }) => {
    await open(page, "/m/bin/100%25");
    await input(page, "Colour").fill("pink");
    await button(page, "Save").click();
    await expect(said(page)).toContainText("Bins are never pink.");
  });

  test("another program's change is chosen between, and is in the history", async ({ page, database }) => {
    await database.run("INSERT INTO depot.bin VALUES ('k', 'Kept', 'Yard', 'Ann', 'grey')");
    await open(page, "/m/bin/k");
    await button(page, "History and comments").click();
    await expect(page.getByText("No edits yet")).toBeVisible();
    await input(page, "Colour").fill("blue");
    await database.run("UPDATE depot.bin SET colour = 'green', owner = 'Bo' WHERE code = 'k'");
    await button(page, "Save").click();
    await expect(page.getByRole("radio", { name: "Theirs green" })).toBeVisible();
    await page.getByRole("radio", { name: "Yours blue" }).check();
    await button(page, "Save with these").click();
    await expect(input(page, "Owner")).toHaveValue("Bo");
    await expect(page.getByText("Saved Kept")).toBeVisible();

    await database.run("UPDATE depot.bin SET place = 'Loft' WHERE code = 'k'");
    await input(page, "Name").fill("Held");
    await save(page);
    expect(await database.run("SELECT name, place, colour FROM depot.bin WHERE code = 'k'")).toEqual([
      { name: "Held", place: "Loft", colour: "blue" },
    ]);
    await expect(
      page.getByRole("complementary", { name: "History" }).getByRole("heading", { level: 3 }),
    ).toHaveText([/^Changed by/, "Changed by another program", /^Changed by/, "As it was found"]);
  });

  test("a key and references are declared in the designer", async ({ page, designer, site }) => {
    await open(page, "/settings/models/tally");
    await button(page, "Declare a key").click();
    await page.getByLabel("Columns").selectOption("slot_mark");
    await button(page, "Save").click();
    await expect(page.getByLabel("Columns")).toHaveAccessibleDescription(/cannot be the key/);
    await button(page, "Remove slot_mark").click();
    await page.getByLabel("Columns").selectOption("ticket");
    await button(page, "Save").click();
    await expect(page.getByText("declared key: ticket")).toBeVisible();

    await designer.retype("tally", "Bin code", "Reference");
    await page.getByLabel("Refers to").selectOption("bin");
    await button(page, "Save").click();
    await expect(page.getByRole("dialog", { name: "Bin code" })).toBeHidden();
    await designer.field("tally", "Reference", "Place", async () => {
      await page.getByLabel("Refers to").selectOption("slot");
      for (const name of ["bin_code", "slot_mark"]) await page.getByLabel("Columns").selectOption(name);
    });
    const { values } = await site.api("GET", "models/tally/records/1");
    expect(values).toMatchObject({ bin_code: { title: "Bin 100%" }, place: { id: "100%,a.b[0]" } });

    await designer.edit("tally", "Slot mark");
    await button(page, "Remove field…").click();
    await expect(page.getByText("The table is untouched")).toBeVisible();
  });

  test("a dropped column or table is named until the tables are adopted again", async ({
    page,
    database,
  }) => {
    await database.run("ALTER TABLE depot.slot DROP amount; DROP TABLE depot.tally");
    for (const [address, message] of [
      ["/m/slot", "The column amount is no longer"],
      ["/m/bin/k", "The column amount is no longer"],
      ["/m/tally/1", "The table depot.tally"],
      ["/m/tally", "The table depot.tally"],
    ]) {
      await page.goto(address);
      await expect(said(page)).toContainText(message);
    }
    await page.goto("/settings/models/tally");
    await expect(button(page, "Model settings")).toBeVisible();
    await page.goto("/m/slot");
    await page.getByRole("link", { name: "Go to the tables" }).click();
    await expect(tableRow(page, "slot")).toContainText("Changed");
    await expect(tableRow(page, "tally")).toContainText("Gone");
    await page.getByLabel("Select those in depot").check();
    await button(page, "Adopt 2 tables").click();
    await expect(page.getByRole("dialog")).toContainText("Remove the field “Amount” from Slot");
    await button(page, "Update the models").click();
    await expect(page.getByText("Removed 1 model whose table is gone.")).toBeVisible();
    await open(page, "/m/slot?filter=bin = 'n/1'");
    await expectColumns(page, { Mark: ["m,1"] });
  });
});

test("a Prisma schema is read, and its guesses are shown before they apply", async ({ page, database }) => {
  const [tables, schema] = await Promise.all(
    ["sql", "prisma"].map((kind) => readFile(`testing/schemas/blog.${kind}`, "utf8")),
  );
  await database.run(`CREATE SCHEMA blog; SET search_path = blog; ${tables}`);
  const upload = (text: string) =>
    page
      .locator("input[type=file]")
      .setInputFiles({ name: "schema.prisma", mimeType: "text/plain", buffer: Buffer.from(text) });
  await open(page, "/settings/tables");
  await page.getByLabel("Select those in blog").check();
  await upload("model Half {\n  id Innt @id\n}");
  await button(page, "Adopt 7 tables").click();
  await expect(said(page)).toContainText("schema.prisma, line 2:");
  await button(page, "Remove the file").click();
  await upload(schema);
  await expect(button(page, "Remove the file")).toBeVisible();
  await button(page, "Adopt 7 tables").click();
  await expect(page.getByRole("region", { name: "Secret columns that stay out" })).toContainText("pw_col");
  await expect(page.getByRole("region", { name: "New models" })).toContainText("Title: Headline");
  await expectAccessible(page, "the guesses of an adoption");
  await page.getByRole("dialog").getByRole("button", { name: "Adopt", exact: true }).click();
  const sidebar = page.getByRole("navigation", { name: "Main" });
  await expect(sidebar.getByRole("link", { name: "Article", exact: true })).toBeVisible();
  await expect(sidebar.getByRole("link", { name: "Follows" })).toHaveCount(0);

  await open(page, "/m/article/new");
  await input(page, "Headline").fill("Oolong");
  await pick(page, "Writer", "Ann Berg");
  await button(page, "Save").click();
  await expect(heading(page)).toHaveText("Oolong");
  expect(await database.run("SELECT hl, stage FROM blog.tbl_art")).toEqual([{ hl: "Oolong", stage: "rev" }]);
});

test("a link's tables are read, and only what needs them fails when it is down", async ({
  page,
  site,
  remote,
}) => {
  await remote.run(
    "CREATE TABLE supplier (code text PRIMARY KEY, name text); INSERT INTO supplier VALUES ('s/1', 'Acme')",
  );
  await open(page, "/settings/tables");
  await page.getByRole("link", { name: "Link: old" }).click();
  await expect(tableRow(page, "supplier")).toContainText("read-only: on another server");
  await adoptAll(page);
  await expect(tableRow(page, "supplier")).toContainText("Adopted");
  await site.define({
    key: "delivery",
    fields: [
      { key: "note", type: "text" },
      { key: "supplier", type: "reference", to: "supplier" },
    ],
  });
  await site.define({ key: "supplier", fields: [{ key: "loud", type: "computed", formula: "upper(name)" }] });
  await open(page, "/m/delivery/new");
  await input(page, "Note").fill("First");
  await pick(page, "Supplier", "Acme");
  await save(page);
  await page.getByRole("link", { name: "Open", exact: true }).click();
  await expect(page.getByRole("note")).toContainText("on the linked server “old”");
  await expect(input(page, "Loud")).toHaveText("ACME");
  await expectColumns(page, { Note: ["First"] });

  await open(page, "/m/delivery/new");
  await remote.stop();
  const away = "The linked server “old” is not answering.";
  await page.getByRole("combobox", { name: "Supplier" }).click();
  await expect(page.getByText(away)).toBeVisible();
  for (const address of ["/m/supplier", "/m/supplier/s%2F1", "/settings/tables?link=old"]) {
    await page.goto(address);
    await expect(said(page)).toHaveText(away);
  }
  await open(page, "/");
  await expect(
    page
      .getByRole("main")
      .getByRole("link", { name: /^Deliver/ })
      .first(),
  ).toBeVisible();
  await expectList(page, "user", { Email: ["ada@example.com"] });
});
