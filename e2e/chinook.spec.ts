import { readFile } from "node:fs/promises";
import path from "node:path";
import Big from "big.js";
import { parse } from "csv-parse/sync";
import type { Site } from "./support/site";
import { bareTest as test, cells, expect, open, signIn } from "./support/test";

const folder = process.env.FIELDHOUSE_SAMPLE_DATA;

type Row = Record<string, string>;

const readRows = async (table: string): Promise<Row[]> =>
  parse(await readFile(path.join(folder!, "chinook", `${table}.csv`)), { columns: true });

/** Loads every file through the API, and gives the values that each record should then have. */
async function load(site: Site, models: any[]) {
  const ids = new Map<string, string>();
  const expected = new Map<string, object>();
  for (const { key, fields } of models) {
    const convert = ([heading, text]: [string, string]) => {
      const field = fields.find(
        (candidate: any) => candidate.key === heading || `${candidate.key}_id` === heading,
      );
      const readers: Record<string, () => [sent: unknown, stored: unknown]> = {
        integer: () => [Number(text), Number(text)],
        datetime: () => [text, `${text.replace(" ", "T")}.000Z`],
        reference: () => [ids.get(`${field.to} ${text}`), { id: ids.get(`${field.to} ${text}`) }],
      };
      return [field.key, ...(text === "" ? [null, null] : (readers[field.type]?.() ?? [text, text]))];
    };
    const rows = (await readRows(key)).values();
    const sendRows = async () => {
      for (const row of rows) {
        const values = Object.entries(row).map(convert);
        const { id } = await site.create(key, Object.fromEntries(values.map(([name, sent]) => [name, sent])));
        ids.set(`${key} ${row[`${key}_id`]}`, id);
        expected.set(id, Object.fromEntries(values.map(([name, , stored]) => [name, stored])));
      }
    };
    // Employees refer to those before them.
    await Promise.all(Array.from({ length: key === "employee" ? 1 : 6 }, sendRows));
  }
  return expected;
}

test("Chinook goes in through the API, is worked on in the browser, and is all there after a restart", async ({
  newSite,
  page,
  context,
}) => {
  test.skip(!folder, "needs FIELDHOUSE_SAMPLE_DATA");
  test.setTimeout(12 * 60_000);
  const site = await (await (await newSite()).start()).signIn();
  const blueprint = JSON.parse(await readFile("examples/chinook.json", "utf8"));
  await site.api("POST", "schema/apply", blueprint);

  const expected = await load(site, blueprint.models);
  const readAll = async () =>
    (await Promise.all(blueprint.models.map(({ key }: any) => site.all(key)))).flat() as any[];
  const records = await readAll();
  expect(records).toHaveLength(15_607);
  expect(records.map(({ values }) => values)).toMatchObject(records.map(({ id }) => expected.get(id)!));
  const lines = await site.all("invoice_line");
  expect(lines.reduce((sum, { values }) => sum.plus(values.total), new Big(0)).toFixed(2)).toBe("2328.60");

  await signIn(context, site);
  await open(page, `${site.url}/m/track`);
  await page.getByRole("link", { name: "Edit fields" }).click();
  await page.getByRole("button", { name: "Add field" }).click();
  await page.getByRole("button", { name: /^Text / }).click();
  await page.getByLabel("Label (English)").fill("Mood");
  await page.getByLabel("Label (Polish)").fill("Nastrój");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("button", { name: /^Mood/ })).toBeVisible();

  await page.getByRole("link", { name: "Tracks", exact: true }).click();
  await page.getByRole("searchbox").fill("balls wall");
  await expect(page.locator("tbody tr")).toHaveCount(1);
  await page.getByRole("link", { name: "Balls to the Wall" }).first().click();
  await page.getByRole("textbox", { name: "Mood" }).fill("Głośny");
  await page.getByRole("button", { name: "Save and close" }).click();
  await expect.poll(() => cells(page, "Mood")).toEqual(["Głośny"]);

  await page.getByRole("link", { name: "Customers" }).click();
  await page.getByRole("link", { name: "Luís", exact: true }).click();
  await page.getByRole("combobox", { name: "Support rep" }).click();
  await expect(page.getByRole("option")).toHaveText([
    "Jane Peacock",
    "Margaret Park",
    "Steve Johnson",
    "Add new",
  ]);
  await page.getByRole("option", { name: "Steve Johnson" }).click();
  await page.keyboard.press("Control+s");
  await expect(page.getByText("Saved Luís Gonçalves")).toBeVisible();

  await page.getByRole("link", { name: "Invoice lines" }).first().click();
  await page.waitForURL("**/invoice_line");
  for (const sort of ["total", "-total"]) {
    await page.getByRole("button", { name: "Total" }).click();
    await page.waitForURL(`**?sort=${sort}`);
  }
  await expect.poll(async () => new Set(await cells(page, "Total"))).toEqual(new Set(["US$1.99"]));

  const before = await readAll();
  await site.stop();
  await site.start();
  expect(await readAll()).toEqual(before);
  expect((await site.all("customer", { search: "luisg" }))[0].values.support_rep.title).toBe("Steve Johnson");
  await site.api("PATCH", "me", { language: "pl" });
  await open(page, `${site.url}/m/track?search=balls+wall`);
  expect(await cells(page, "Nastrój")).toEqual(["Głośny"]);
});
