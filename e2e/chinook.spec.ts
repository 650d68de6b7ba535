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

/** Imports every file through the API, and gives the values that each record should then have. */
async function load(site: Site, models: any[]) {
  const ids = new Map<string, string>();
  const expected = new Map<string, object>();
  for (const { key, fields } of models) {
    // The heading `reports_to` does not say what its numbers are.
    const columns = JSON.stringify(key === "employee" ? { E: { by: "employee_id" } } : {});
    const file = await readFile(path.join(folder!, "chinook", `${key}.csv`), "utf8");
    await site.api("POST", `models/${key}/import?${new URLSearchParams({ columns })}`, file);
    for (const { id, values } of await site.all(key, { fields: `${key}_id` })) {
      ids.set(`${key} ${values[`${key}_id`]}`, id);
    }

    const stored = ([heading, text]: [string, string]) => {
      const field = fields.find(
        (candidate: any) => candidate.key === heading || `${candidate.key}_id` === heading,
      );
      const readers: Record<string, () => unknown> = {
        integer: () => Number(text),
        datetime: () => `${text.replace(" ", "T")}.000Z`,
        reference: () => ({ id: ids.get(`${field.to} ${text}`) }),
      };
      return [field.key, text === "" ? null : (readers[field.type]?.() ?? text)];
    };
    for (const row of await readRows(key)) {
      expected.set(
        ids.get(`${key} ${row[`${key}_id`]}`)!,
        Object.fromEntries(Object.entries(row).map(stored)),
      );
    }
  }
  for (const [playlist, rows] of groupBy(await readRows("playlist_track"), "playlist_id")) {
    const tracks = rows.map((row) => ids.get(`track ${row.track_id}`)!).sort((a, b) => Number(a) - Number(b));
    const id = ids.get(`playlist ${playlist}`)!;
    await site.api("PATCH", `models/playlist/records/${id}`, { values: { tracks } });
    Object.assign(expected.get(id)!, { tracks: tracks.map((track) => ({ id: track })) });
  }
  return expected;
}

function groupBy(rows: Row[], heading: string) {
  const groups = new Map<string, Row[]>();
  for (const row of rows) groups.set(row[heading], [...(groups.get(row[heading]) ?? []), row]);
  return groups;
}

/** Each question of expected.json, asked with computed fields, sorts and filters. */
async function answers(site: Site) {
  const computed = (key: string, formula: string) => ({ key, type: "computed", formula });
  await site.define(
    { key: "customer", fields: [computed("invoice_count", "count(invoices)")] },
    {
      key: "employee",
      fields: [
        computed("report_count", "count(reports)"),
        computed("all_sales", "sum(@invoice, line_total)"),
      ],
    },
  );
  const values = async (model: string, query: Record<string, string>) =>
    (await site.all(model, query)).map((record) => record.values);
  const customers = await values("customer", { sort: "-spent,customer_id" });
  const employees = await values("employee", { sort: "employee_id" });
  return {
    top5_customers_by_invoice_total: customers
      .slice(0, 5)
      .map(({ customer_id, first_name, last_name, spent }) => ({
        customer_id,
        first_name,
        last_name,
        total: spent,
      })),
    invoice_total_equals_lines: [
      {
        invoices: (await values("invoice", { filter: "total = line_total" })).length,
        mismatches: (await values("invoice", { filter: "total != line_total" })).length,
        grand_total: employees[0].all_sales,
      },
    ],
    tracks_per_genre: (await values("genre", { sort: "-track_count,genre_id" })).map(
      ({ genre_id, name, track_count }) => ({ genre_id, name, tracks: track_count }),
    ),
    artists_without_albums: [{ n: (await values("artist", { filter: "not any(albums)" })).length }],
    tracks_per_playlist: (await values("playlist", { sort: "playlist_id" })).map(
      ({ playlist_id, name, track_count }) => ({ playlist_id, name, tracks: track_count }),
    ),
    direct_reports: employees.map(({ employee_id, report_count }) => ({
      employee_id,
      reports: report_count,
    })),
    all_customers_invoice_total: (await values("customer", { sort: "customer_id" })).map(
      ({ customer_id, spent, invoice_count }) => ({ customer_id, total: spent, invoices: invoice_count }),
    ),
  };
}

test("Chinook goes in through the API, is worked on in the browser, and is all there after a restart", async ({
  newSite,
  page,
  context,
}) => {
  test.skip(!folder, "needs FIELDHOUSE_SAMPLE_DATA");
  test.setTimeout(5 * 60_000);
  const site = await (await (await newSite()).start()).signIn();
  const blueprint = JSON.parse(await readFile("examples/chinook.json", "utf8"));
  await site.api("POST", "schema/apply", blueprint);

  const expected = await load(site, blueprint.models);
  const readAll = async () =>
    (await Promise.all(blueprint.models.map(({ key }: any) => site.all(key)))).flat();
  const records = await readAll();
  const links = await readRows("playlist_track");
  expect(records.length + links.length).toBe(15_607);
  expect(records.map(({ values }) => values)).toMatchObject(records.map(({ id }) => expected.get(id)!));
  const lines = await site.all("invoice_line");
  expect(lines.reduce((sum, { values }) => sum.plus(values.total), new Big(0)).toFixed(2)).toBe("2328.60");

  const questions = Object.entries<any>(
    JSON.parse(await readFile(path.join(folder!, "chinook/expected.json"), "utf8")),
  );
  expect(await answers(site)).toEqual(
    Object.fromEntries(questions.flatMap(([name, { rows }]) => (rows ? [[name, rows]] : []))),
  );
  await expect.poll(() => site.jobs("backfill")).toMatchObject([{ state: "done" }, { state: "done" }]);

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

  await page.getByRole("link", { name: "Customers", exact: true }).click();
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

  await expect(page.getByRole("navigation", { name: "Main" })).not.toContainText("Invoice lines");
  await open(page, `${site.url}/m/invoice_line`);
  for (const sort of ["total", "-total"]) {
    await page.getByRole("button", { name: "Total", exact: true }).click();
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
