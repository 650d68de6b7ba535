import { addRow, choose, copyOpened, input, save } from "./support/form";
import { expectColumns } from "./support/list";
import { model, named, names, owner, reference } from "./support/models";
import { expect, open, test } from "./support/test";

const numbered = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ name: `No. ${100 + index}` }));

test("the search box of a long many-to-many stays put as its links are narrowed", async ({ page, site }) => {
  await site.define(named("song"), model("mixtape", { songs: { type: "references", to: "song" } }));
  const { id } = await site.create("mixtape", { songs: await site.createEach("song", ...numbered(30)) });
  await open(page, `/m/mixtape/${id}`);
  const box = page.getByLabel("Find among these");
  const before = await box.boundingBox();
  await box.fill("129");
  await expect(page.getByRole("button", { name: /^Remove No/ })).toHaveCount(1);
  expect(await box.boundingBox()).toEqual(before);
});

test("adding a missing target asks for its model, among the targets and their subtypes", async ({
  page,
  site,
}) => {
  await site.define(
    named("plant"),
    model("animal", { name: "text" }, { abstract: true }),
    model("cat", {}, { extends: "animal" }),
    model("dog", {}, { extends: "animal" }),
    model("sighting", { place: "text", seen: { type: "reference", to: ["plant", "animal"] } }),
  );
  await open(page, "/m/sighting/new");
  await input(page, "Place").fill("Garden");
  await input(page, "Seen").fill("Rex");
  await page.getByRole("option", { name: "Add new" }).click();
  const dialog = page.getByRole("dialog");
  await expect(dialog.getByRole("listitem")).toHaveText(["Plant", "Cat", "Dog"]);
  await dialog.getByRole("button", { name: "Dog" }).click();
  await expect(dialog.getByLabel("Name")).toHaveValue("Rex");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(dialog).toBeHidden();
  await save(page);
  expect(await site.all("sighting")).toMatchObject([
    { values: { place: "Garden", seen: { model: "dog", title: "Rex" } } },
  ]);
});

test("save as new asks before it leaves out changes to rows that stay with the original", async ({
  page,
  site,
}) => {
  await site.define(
    model("crew", { name: "text" }, { form: { inlines: ["sailors"] } }),
    model("sailor", { name: "text", crew: reference("crew", "sailors") }),
  );
  const [crew] = await site.createEach("crew", ...names("Day watch"));
  await site.create("sailor", { name: "Ann", crew });
  await open(page, `/m/crew/${crew}`);
  await input(page, "Name").fill("Night watch");
  await input(page, "Name, row 1").fill("Anna");
  await addRow(page, "Sailor");
  await input(page, "Name, row 2").fill("Bob");
  await choose(page, "Save as new");
  await expect(page.getByText("The saved rows of Sailor stay with Day watch")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(input(page, "Name, row 1")).toHaveValue("Anna");

  await choose(page, "Save as new");
  await page.getByRole("button", { name: "Save as new without them" }).click();
  await copyOpened(page, crew);
  expect(await site.column("sailor", "name")).toEqual(["Ann", "Bob"]);
  expect(await site.column("sailor", "crew")).toEqual(["Day watch", "Night watch"]);
});

test("save as new asks for the unique values that a copy needs", async ({ page, site }) => {
  const code = { type: "text", required: true, unique: true };
  await site.define(
    model("essay", { name: "text", slug: code, isbn: { type: "text", unique: true } }),
    model("figure", { mark: code, essay: { ...reference("essay", "figures"), onDelete: "cascade" } }),
  );
  const { id } = await site.create("essay", { name: "Tides", slug: "tides", isbn: "1" });
  await open(page, `/m/essay/${id}`);
  await choose(page, "Save as new");
  const asking = page.getByRole("dialog", { name: "Save as new" });
  await expect(asking).toContainText("Unique values are not copied. Enter a new value for Slug.");
  await asking.getByRole("button", { name: "Save" }).click();
  await expect(asking.getByRole("alert")).toContainText("Slug must be unique");
  await expect(page.getByText("Slug must be unique")).toHaveCount(1);
  await asking.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByText("Slug must be unique")).toHaveCount(0);
  await choose(page, "Save as new");
  await asking.getByLabel("Slug").fill("tides-2");
  await asking.getByRole("button", { name: "Save" }).click();
  await copyOpened(page, id);

  // A value that is typed already is not asked for, and a row says what it needs at its input.
  await site.create("figure", { mark: "F1", essay: id });
  await open(page, `/m/essay/${id}`);
  await input(page, "Slug").fill("tides-3");
  await choose(page, "Save as new");
  await expect(input(page, "Mark, row 1")).toHaveAccessibleDescription(/Enter a new value for Mark/);
  await input(page, "Mark, row 1").fill("F2");
  await choose(page, "Save as new");
  await copyOpened(page, id);
  expect(await site.column("essay", "slug")).toEqual(["tides", "tides-2", "tides-3"]);
  expect(await site.column("figure", "mark")).toEqual(["F1", "F2"]);
});

test("saved rows that cannot be fetched again stay in the form, and are not sent twice", async ({
  page,
  site,
}) => {
  await site.define(named("basket"), model("fruit", { name: "text", basket: owner("basket", "fruit") }));
  const [basket] = await site.createEach("basket", ...names("Small"));
  await site.createEach("fruit", { name: "Apple", basket }, { name: "Plum", basket });
  await open(page, `/m/basket/${basket}`);
  await page.getByRole("button", { name: "Remove row 2" }).click();
  await addRow(page, "Fruit");
  await input(page, "Name, row 3").fill("Pear");
  await page.route("**/related/fruit?*", (route) => route.abort());
  await save(page);
  await expect(input(page, "Name, row 2")).toHaveValue("Pear");
  await expect(input(page, "Name, row 2")).toBeDisabled();
  await expect(page.getByRole("button", { name: "Try again" })).toBeVisible();
  // A click waits for the form to stop being inert, which `fill` does not.
  await input(page, "Name").click();
  await input(page, "Name").fill("Large");
  await save(page);
  expect(await site.column("fruit", "name")).toEqual(["Apple", "Pear"]);

  await page.unrouteAll();
  await page.getByRole("button", { name: "Try again" }).click();
  await input(page, "Name, row 2").fill("Quince");
  await save(page);
  expect(await site.column("fruit", "name")).toEqual(["Apple", "Quince"]);
});

test("a tab of related records is paged without asking for their model again", async ({ page, site }) => {
  await site.define(named("ledge"), model("flagon", { name: "text", ledge: reference("ledge") }));
  const { id: ledge } = await site.create("ledge");
  await site.createEach("flagon", ...numbered(11).map((flagon) => ({ ...flagon, ledge })));
  await open(page, `/m/ledge/${ledge}`);
  await page.getByRole("button", { name: "Next page" }).click();
  await expectColumns(page, { Name: ["No. 110"] });
  // The page keeps the list itself, because the browser's events can arrive after what they caused.
  await page.evaluate(() => performance.clearResourceTimings());
  await page.getByRole("button", { name: "Previous page" }).click();
  await expect(page.getByRole("link", { name: "No. 100" })).toBeVisible();
  const asked = await page.evaluate(() =>
    performance.getEntriesByType("resource").map(({ name }) => new URL(name).pathname),
  );
  expect(asked).toContain(`/api/v1/models/ledge/records/${ledge}/related/flagon-ledge`);
  expect(asked).not.toContain("/api/v1/models/flagon");
});
