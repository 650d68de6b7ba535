import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import Big from "big.js";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { admin, useSite } from "../../../testing/site";
import { allValues, importInto } from "../../../testing/transfer";
import { applyBlueprint } from "../../schema/apply";

const folder = process.env.FIELDHOUSE_SAMPLE_DATA;

const sample = (...names: string[]) => readFileSync(path.join(folder!, ...names));

let made = 0;

/** The values of each record of a new model, in the order of the file's columns. */
async function imported(...names: string[]) {
  const model = `sample_${(made += 1)}`;
  await importInto(model, sample(...names), { isNew: true });
  return (await allValues(model)).map((values) => Object.values(values));
}

describe.skipIf(!folder)("public data", () => {
  useSite();

  test("csv-spectrum", async () => {
    const names = readdirSync(path.join(folder!, "csv-spectrum")).filter((name) => name.endsWith(".csv"));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const expected = JSON.parse(String(sample("csv-spectrum", name.replace(".csv", ".json"))));
      const rows = await imported("csv-spectrum", name);
      expect(
        rows.map((row) => row.map((value) => String(value ?? ""))),
        name,
      ).toEqual(expected.map(Object.values));
    }
  });

  test("country codes, of which every cell reads as it is written", async () => {
    const written: string[][] = parse(sample("spreadsheets", "country-codes.csv"), { from: 2, trim: true });
    const rows = await imported("spreadsheets", "country-codes.csv");
    expect([rows.length, rows[0].length]).toEqual([249, 56]);
    expect(rows.map((row) => row.map((value) => String(value ?? "")))).toEqual(written);
    expect(rows.find(([fifa]) => fifa === "NAM")?.[9]).toBe("NA");
  });

  test("German areas, between their titles and footnotes", async () => {
    const rows = await imported("spreadsheets", "de-area-11111-01-01-4.csv");
    expect(rows).toHaveLength(526);
    expect(rows[0]).toEqual(["2015-12-31", "DG", "Deutschland", "357385.71"]);
    expect(rows[4]).toEqual(["2015-12-31", "01003", "Lübeck, Hansestadt, Kreisfreie Stadt", "214.21"]);
    expect(rows.some((row) => row[3] === null)).toBe(true);
  });

  test("recipients by state, with their thousands", async () => {
    const rows = await imported("spreadsheets", "FY09_EDU_Recipients_by_State.csv");
    expect(rows).toHaveLength(52);
    expect(rows[0]).toEqual(["ALABAMA", "AL", "01", 6718, 1728, 2703, 1269, 8, 12426]);
  });

  test("a workbook with date cells", async () => {
    const rows = await imported("spreadsheets", "ne_1033_data.xlsx");
    expect(rows).toHaveLength(1036);
    expect([rows[0][2], rows[0][9]]).toEqual([31001, "2008-07-11"]);
  });

  test("UTF-16 in both orders, and a workbook that counts from 1904", async () => {
    for (const order of ["big", "little"]) {
      expect(await imported("spreadsheets", `csvkit-test_utf16_${order}.csv`)).toEqual([
        [1, 2, "3"],
        [4, 5, "ʤ"],
      ]);
    }
    const rows = await imported("spreadsheets", "csvkit-test.xlsx");
    expect(rows).toEqual(await imported("spreadsheets", "csvkit-testxlsx_converted.csv"));
    expect(rows).toHaveLength(5);
    expect(rows[1].slice(1, 6)).toEqual(["1948-01-01", 63, true, "1.27", "1948-01-01T14:57:13.000Z"]);
  });

  test("Chinook, by import alone", async () => {
    const { models } = JSON.parse(readFileSync("examples/chinook.json", "utf8"));
    const tables = [...models.map(({ key }: any) => key), "playlist_track"];
    const ends = ["playlist", "track"].map((key) => ({
      key,
      type: "reference",
      to: key,
      onDelete: "cascade",
    }));
    models
      .find(({ key }: any) => key === "playlist")
      .fields.find(({ key }: any) => key === "tracks").through = "playlist_track";
    await applyBlueprint(admin, { models: [...models, { key: "playlist_track", fields: ends }] });
    let created = 0;
    for (const table of tables) {
      const columns = table === "employee" ? { E: { by: "employee_id" } } : undefined;
      created += (await importInto(table, sample("chinook", `${table}.csv`), { columns })).created;
    }
    expect(created).toBe(15_607);
    const invoices = await allValues("invoice");
    expect(invoices.filter(({ total, line_total }) => total !== line_total)).toEqual([]);
    expect(invoices.reduce((sum, { line_total }) => sum.plus(line_total), new Big(0)).toFixed(2)).toBe(
      "2328.60",
    );
    expect((await allValues("employee"))[1].reports_to.title).toBe("Andrew Adams");
    expect((await allValues("customer"))[0].support_rep.title).toBe("Jane Peacock");
    expect((await allValues("playlist"))[0].track_count).toBe(3290);
  }, 180_000);
});
