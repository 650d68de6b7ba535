import { addRow, choose, input, save } from "./support/form";
import { expectColumns, expectList, filterBy } from "./support/list";
import { model, named, names, owner } from "./support/models";
import { expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

const titles = ({ items }: { items: { title: string }[] }) => items.map(({ title }) => title);

test("many authors", async ({ page, site, designer }) => {
  await site.define(
    named("agency"),
    model(
      "author",
      { name: "text", number: { type: "sequence", pad: 6 }, agency: owner("agency", "authors") },
      { title: 'name & " " & number' },
    ),
    model("book", { title: "text" }),
  );
  await designer.reference("book", "Author", { to: "Author" });
  // Copying a parent is the quickest way to many records over HTTP.
  const create = Array.from({ length: 2000 }, () => ({ values: { name: "Author" } }));
  const agency = await site.api("POST", "models/agency/records", { children: { authors: { create } } });
  for (let copy = 1; copy < 50; copy += 1) {
    await site.api("POST", `models/agency/records/${agency.id}/duplicate`, {});
  }
  expect((await site.api("GET", "models/author/records?count=exact&limit=1")).count.value).toBe(100_000);

  const choices = (asked: object) => site.api("POST", "models/book/choices/author", { values: {}, ...asked });
  expect(titles(await choices({ cursor: (await choices({})).next }))[0]).toBe("Author 000051");
  expect(titles(await choices({ search: "099999" }))).toEqual(["Author 099999"]);

  await open(page, "/m/book/new");
  await input(page, "Title").fill("Solaris");
  const author = input(page, "Author");
  await author.click();
  await page.getByRole("option", { name: "Author 000050" }).scrollIntoViewIfNeeded();
  await page.getByRole("option", { name: "Author 000060" }).click();
  await expect(author).toHaveValue("Author 000060");
  await pick(page, "Author", "Author 099999");
  await expect(author).toHaveValue("Author 099999");
  await author.fill("Lem");
  await page.getByRole("option", { name: "Add new" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(author).toHaveValue("Lem 100001");
  await save(page);
  expect(await site.all("book")).toMatchObject([
    { title: "Solaris", values: { author: { title: "Lem 100001" } } },
  ]);
});

test("three steps to one item", async ({ page, site, designer }) => {
  await site.define(
    model(
      "item",
      { group: "text", run: "text", number: "integer" },
      { title: 'group & "/" & run & "/" & number' },
    ),
    named("delivery"),
    model("transaction", { delivery: owner("delivery", "transactions") }),
  );
  await designer.rule("item", "Unique together", { Fields: ["Group", "Run", "Number"] });
  await designer.reference("transaction", "Item", { to: "Item", steps: ["Group", "Run", "Number"] });
  const bolt = { group: "Bolts", run: "A", number: 10 };
  const nut = { group: "Nuts", run: "C", number: 30 };
  await site.createEach("item", bolt, { ...bolt, number: 11 }, { ...bolt, run: "B", number: 20 }, nut);
  expect(await site.refusal("POST", "models/item/records", { values: bolt })).toMatch(
    /^422 group: duplicate_together/,
  );

  await open(page, "/m/delivery/new");
  const rows = [
    { Group: ["Bolts", "Nuts"], Run: ["A", "B"], Number: ["10", "11"] },
    { Group: ["Bolts", "Nuts"], Run: ["C"], Number: ["30"] },
  ];
  for (const [index, steps] of rows.entries()) {
    await addRow(page, "Transaction");
    for (const [step, offered] of Object.entries(steps)) {
      const select = page.getByRole("group", { name: `Item, row ${index + 1}` }).getByLabel(step);
      await expect(select.getByRole("option")).toHaveText([`${step}…`, ...offered]);
      await select.selectOption({ label: offered.at(-index) });
    }
  }
  await save(page);

  expect(await site.column("transaction", "item")).toEqual(["Bolts/A/10", "Nuts/C/30"]);
  expect(await site.api("POST", "models/transaction/choices/item", { values: {}, steps: ["Bolts"] })).toEqual(
    {
      options: [{ value: "A" }, { value: "B" }],
    },
  );
  const { text } = await site.call("GET", new URL(page.url()).pathname);
  const selected = [...text.matchAll(/<option[^>]* selected=""[^>]*>([^<]*)/g)].map(([, label]) => label);
  expect(selected).toEqual(["Bolts", "A", "10", "Nuts", "C", "30"]);
});

test("owner and holder", async ({ page, site, designer }) => {
  await site.define(named("company"), named("tool"));
  await designer.reference("tool", "Owner", { to: "Company", reverse: "owned" });
  await designer.reference("tool", "Holder", { to: "Company", reverse: "held" });
  await designer.computed("company", "Lent", "count(owned[owner != holder])");
  const [us, them] = await site.createEach("company", ...names("Us", "Them"));
  await site.createEach(
    "tool",
    { name: "Saw", owner: us, holder: us },
    { name: "Drill", owner: us, holder: them },
    { name: "Lathe", owner: us, holder: them },
    { name: "Ladder", owner: them, holder: us },
  );

  await open(page, `/m/company/${us}`);
  await expect(input(page, "Lent")).toHaveText("2");
  await expectColumns(page, { Name: ["Saw", "Drill", "Lathe"] });
  await page.getByRole("tab", { name: "Tool · Holder" }).click();
  await expectColumns(page, { Name: ["Saw", "Ladder"] });
  expect(await site.column("company", "lent")).toEqual([2, 1]);
  expect(titles(await site.api("GET", `models/company/records/${us}/related/held`))).toEqual([
    "Saw",
    "Ladder",
  ]);
});

test("students and professors", async ({ page, site, designer }) => {
  await site.define(named("student"), named("professor"), model("supervision", { tested: "boolean" }));
  for (const side of ["Student", "Professor"]) {
    await designer.reference("supervision", side, {
      to: side,
      reverse: "supervisions",
      onDelete: "Delete this record too",
    });
  }
  await designer.references("student", "Professors", {
    to: "Professor",
    reverse: "students",
    through: "Supervision",
  });
  const [ann, bob] = await site.createEach("student", ...names("Ann", "Bob"));
  const [noether] = await site.createEach("professor", ...names("Noether"));

  await open(page, `/m/student/${ann}`);
  await pick(page, "Professors", "Noether");
  await save(page);
  await input(page, "Tested, row 1").selectOption("Yes");
  await save(page);
  expect(await site.column("supervision", "tested")).toEqual([true]);

  await open(page, `/m/professor/${noether}`);
  await expect(input(page, "Student, row 1")).toHaveValue("Ann");
  await input(page, "Tested, row 1").selectOption("No");
  await addRow(page, "Supervision");
  await pick(page, "Student, row 2", "Bob");
  await input(page, "Tested, row 2").selectOption("Yes");
  await save(page);
  await expectColumns(page.getByRole("tabpanel"), { Name: ["Ann", "Bob"] });
  expect(await site.column("supervision", "tested")).toEqual([false, true]);
  expect(await site.column("student", "professors")).toEqual([["Noether"], ["Noether"]]);

  // The tab and the rows show the same links, so each must follow the other.
  await page.getByRole("button", { name: "Unlink Ann" }).click();
  await expect(input(page, "Student, row 1")).toHaveValue("Bob");

  await site.update("professor", noether, { students: { add: [ann], remove: [bob] } });
  expect(await site.column("supervision", "student")).toEqual(["Ann"]);
});

test("friends and followers", async ({ page, site, designer }) => {
  await site.define(named("member"));
  await designer.references("member", "Friends", { to: "Member", tick: ["Mutual"] });
  await designer.references("member", "Follows", { to: "Member", reverse: "followers" });
  const [a, b] = await site.createEach("member", ...names("A", "B"));
  const lists = async () => ({
    friends: await site.column("member", "friends"),
    follows: await site.column("member", "follows"),
  });

  await open(page, `/m/member/${b}`);
  await pick(page, "Friends", "A");
  await pick(page, "Follows", "A");
  await save(page);
  expect(await lists()).toEqual({ friends: [["B"], ["A"]], follows: [null, ["A"]] });

  await open(page, `/m/member/${a}`);
  await page.getByRole("button", { name: "Remove B" }).click();
  await save(page);
  await site.update("member", a, { follows: { remove: [b] } });
  expect(await lists()).toEqual({ friends: [null, null], follows: [null, ["A"]] });
});

test("one field, three targets", async ({ page, site, designer }) => {
  await site.define(named("vehicle"), named("defence"), named("building"), model("holding"));
  await designer.reference("holding", "Item", { to: ["Vehicle", "Defence", "Building"] });
  await designer.lookups("holding", "Name");
  const [lorry] = await site.createEach("vehicle", ...names("Lorry"));
  const [fence] = await site.createEach("defence", ...names("Fence"));
  await site.createEach("building", ...names("Barn"));
  await site.createEach("holding", { item: lorry }, { item: { model: "defence", id: fence } });

  await open(page, "/m/holding/new");
  await input(page, "Item").click();
  await expect(page.getByRole("option")).toHaveText([
    /Lorry\s*Vehicle/,
    /Fence\s*Defence/,
    /Barn\s*Building/,
    "Add new",
  ]);
  await page.getByRole("option", { name: "Barn" }).click();
  await expect(input(page, "Name")).toHaveText("Barn");
  await save(page);

  const filter = 'item._model = "defence"';
  await expectList(page, "holding", { Name: ["Lorry", "Fence", "Barn"] });
  await filterBy(page, filter);
  await expectColumns(page, { Name: ["Fence"] });
  expect(await site.column("holding", "name", { filter })).toEqual(["Fence"]);

  expect(await site.refusal("DELETE", `models/vehicle/records/${lorry}`)).toMatch(/^409 .*delete_restricted/);
  await designer.onDelete("holding", "Item", "Clear this field");
  await open(page, `/m/vehicle/${lorry}`);
  await choose(page, "Delete…");
  await expect(page.getByText("1 record in Holding will no longer refer to it")).toBeVisible();
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.waitForURL("**/m/vehicle");
  expect(await site.column("holding", "name")).toEqual([null, "Fence", "Barn"]);
});

test("one to one", async ({ page, site, designer }) => {
  await site.define(named("reader"), model("card", { number: "text" }));
  await designer.reference("card", "Reader", { to: "Reader", reverse: "card", tick: ["Unique"] });
  await designer.computed("reader", "Card number", "card.number");
  const [ann] = await site.createEach("reader", ...names("Ann", "Bob"));
  await site.create("card", { number: "LC1", reader: ann });

  await open(page, `/m/reader/${ann}`);
  await expect(input(page, "Card number")).toHaveText("LC1");
  await expectColumns(page, { Number: ["LC1"] });
  await expect(page.getByRole("tabpanel").getByRole("link", { name: "New" })).toHaveCount(0);
  await open(page, `/m/card/new?reader=${ann}`);
  await page.keyboard.press("Control+s");
  await expect(input(page, "Reader")).toHaveAccessibleDescription(/must be unique/);

  expect(await site.refusal("POST", "models/card/records", { values: { reader: ann } })).toBe(
    "422 reader: duplicate",
  );
  expect(await site.column("reader", "card_number", { filter: "card != null" })).toEqual(["LC1"]);
  expect(await site.refusal("GET", "models/reader/records?filter=any(card)")).toMatch(
    /^400 .*formula_not_set/,
  );
});

test("speakers who spoke", async ({ page, site, designer }) => {
  await site.define(named("speaker"), named("talk"));
  await designer.reference("talk", "Speaker", { to: "Speaker", reverse: "talks" });
  const [busy] = await site.createEach("speaker", ...names("Busy", "Silent"));
  await site.createEach("talk", { speaker: busy }, { speaker: busy });

  await open(page, "/m/speaker");
  await filterBy(page, "any(talks)");
  await expectColumns(page, { Name: ["Busy"] });
  expect(await site.column("speaker", "name", { filter: "any(talks)" })).toEqual(["Busy"]);
});
