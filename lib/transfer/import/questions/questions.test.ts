import iconv from "iconv-lite";
import { beforeAll, describe, expect, test } from "vitest";
import { admin, refused, useSite } from "../../../../testing/site";
import {
  allValues,
  badCells,
  exported,
  importInto,
  preview,
  understood,
  workbook,
} from "../../../../testing/transfer";
import { applyBlueprint } from "../../../schema/apply";

useSite();

const fileOf = (heading: string, cells: string[]) =>
  [`${heading},Other`, ...cells.map((cell) => `"${cell}",x`)].join("\n");

async function column(heading: string, cells: string[], choice = {}, options = {}) {
  const rows = await understood(fileOf(heading, cells), { columns: { A: choice }, ...options });
  return rows.map(([first]) => String(first).replace(`${heading}: `, "")).join(" ");
}

describe("a question about a row", () => {
  const FILE = "Name,Score\nAnn,41\nBo,7\nCy,48";

  test("names the row and the parameters that settle it", async () => {
    const { status, problems } = await refused(importInto("scores", FILE, { isNew: true }));
    expect([status, problems[0]]).toMatchObject([
      422,
      {
        code: "unclear_row",
        row: 4,
        message:
          "Row 4, “Cy | 48”, may be a total. Is it a record? Answer with one of these: keepRows=4 (Yes, import it); skipRows=4 (No, leave it out).",
        choices: [
          { parameter: "keepRows", value: "4" },
          { parameter: "skipRows", value: "4" },
        ],
      },
    ]);
    expect(await importInto("scores", FILE, { isNew: true, keepRows: "4" })).toMatchObject({ created: 3 });
    expect(await importInto("scores", FILE, { skipRows: "4" })).toMatchObject({
      created: 2,
      ignoredRows: [4],
    });
  });

  test("stays in the preview when it is answered, beside every row that is left out", async () => {
    expect(await preview(`Scores\n\n${FILE}`, { keepRows: "6" })).toMatchObject({
      size: 3,
      questions: [{ message: "Row 6, “Cy | 48”, may be a total. Is it a record?", isAnswered: true }],
      leftOut: [
        { number: 1, reason: "title", text: "Scores", isKept: false },
        { number: 6, reason: "total", text: "Cy | 48", isKept: true },
      ],
    });
  });

  test("is asked once for all the rest, if there are many", async () => {
    const days = Array.from(
      { length: 14 },
      (_, day) => `2026-03-${day + 10},Oil,4\nCarried over,,${900 + day}`,
    );
    const file = ["Day,What,Cost", ...days].join("\n");
    const { problems } = await refused(importInto("costs", file, { isNew: true }));
    expect(problems.map(({ code }) => code)).toEqual([...Array(10).fill("unclear_row"), "unclear_rows"]);
    expect(await importInto("costs", file, { isNew: true, unclearRows: "skip" })).toMatchObject({
      created: 14,
    });
  });

  test("about the headings is settled by a row or a range", async () => {
    const file = "Made by,Al\nName,Age\nBo,41\nCy,35";
    const [{ code, choices }] = (await refused(importInto("ages", file, { isNew: true }))).problems;
    expect([code, choices?.map(({ value }) => value)]).toEqual(["unclear_headings", ["2", "1-2", "1"]]);
    expect((await understood(file, { header: "1-2" }))[0]).toEqual(["Made by Name: text", "Al Age: integer"]);
    expect(await importInto("ages", file, { isNew: true, header: "2" })).toMatchObject({ created: 2 });
  });
});

test.each([
  ["Day", ["24-03-17", "24-03-18"], {}, "ambiguous_date undefined undefined"],
  ["Day", ["24/03/17", "24/04/18"], {}, "ambiguous_date undefined undefined"],
  ["Day", ["24-03-17", "24-03-18"], { dateOrder: "yearFirst" }, "date 2024-03-17 2024-03-18"],
  ["Day", ["24-03-17", "24-03-18"], { locale: "sv-SE" }, "date 2024-03-17 2024-03-18"],
  ["Day", ["24-03-17", "24-03-18"], { locale: "en-GB" }, "date 2017-03-24 2018-03-24"],
  ["Day", ["17/03/24", "18/03/24"], {}, "date 2024-03-17 2024-03-18"],
  ["Day", ["17-03-24", "18-03-24"], {}, "date 2024-03-17 2024-03-18"],
  ["Day", ["98-03-17", "99-12-31"], {}, "date 1998-03-17 1999-12-31"],
  ["Hired", ["21/06/68", "22/07/91"], {}, "unclear_century undefined undefined"],
  ["Hired", ["21-Jun-68"], {}, "unclear_century undefined"],
  ["Hired", ["21/06/68", "22/07/91"], { firstYear: 1930 }, "date 1968-06-21 1991-07-22"],
  ["Branch", ["23-05-69", "30-11-87"], {}, "text 23-05-69 30-11-87"],
  ["Sort code", ["20-05-17", "11-02-21"], {}, "text 20-05-17 11-02-21"],
  ["Language", ["ja", "no"], {}, "text ja no"],
  ["Land", ["NO", "NO"], {}, "text NO NO"],
  ["Paid", ["Y", "N"], {}, "boolean true false"],
  ["Paid", ["Sí", "No"], {}, "boolean true false"],
  ["Code", ["7.31234E+12"], {}, "lost_digits undefined"],
  ["Code", ["7.31234E+12"], { rounded: true }, "text 7.31234E+12"],
  ["Mass", ["5.97E+3"], {}, "integer 5970"],
  ["Spent", ["2.5", "1:15"], { type: "duration" }, "unclear_unit undefined undefined"],
  ["Spent", ["2,5", "1:15"], { type: "duration", unit: "hour" }, "duration 9000 4500"],
  ["Seconds", ["90"], { type: "duration" }, "duration 90"],
  ["Day", ["20240317"], { type: "date" }, "date 2024-03-17"],
  ["At", ["20240317T081500Z"], { type: "datetime" }, "datetime 2024-03-17T08:15:00.000Z"],
  ["At", ["2024/03/17 8:15:00 PM GMT+5:30"], {}, "datetime 2024-03-17T14:45:00.000Z"],
  ["At", ["2024-03-17 08:15 UTC-3"], {}, "datetime 2024-03-17T11:15:00.000Z"],
  ["At", ["17 Mar 2024 08:15 CET"], {}, "datetime 2024-03-17T07:15:00.000Z"],
  ["At", ["17 Mar 2024 08:15 IST"], {}, "text 17 Mar 2024 08:15 IST"],
])("the column %s of %j with %j is %s", async (heading, cells, choice, expected) => {
  expect(await column(heading, cells, choice)).toBe(expected);
});

test("a question about a column stays in the preview when its answer changes the type", async () => {
  const { questions } = await preview(fileOf("Mass", ["1,234"]), { columns: { A: { locale: "en-US" } } });
  expect(questions).toMatchObject([{ code: "ambiguous_number", column: "A", isAnswered: true }]);
});

describe("in a model that has records", () => {
  beforeAll(async () => {
    const fields = [
      { key: "code", type: "text" },
      { key: "price", type: "integer" },
      { key: "maker", type: "reference", to: "maker" },
    ];
    await applyBlueprint(admin, {
      models: [
        { key: "maker", fields: [{ key: "name", type: "text" }] },
        { key: "part", fields },
      ],
    });
    await importInto("maker", "name\nSøren Ågård");
    await importInto("part", "code,price\na,7");
  });
  const text = (word: string) => `<c t="inlineStr"><is><t>${word}</t></is></c>`;
  const price = async () => (await allValues("part"))[0].price;

  test("an error cell leaves its field as it is or empties it, as the caller says", async () => {
    const book = await workbook({
      One: [text("code") + text("price"), `${text("a")}<c t="e"><v>#N/A</v></c>`],
    });
    for (const file of [book, "code,price\na,#N/A", "code,price\na,#WERT!"]) {
      await importInto("part", "code,price\na,7", { match: ["code"] });
      const { problems } = await refused(importInto("part", file, { match: ["code"] }));
      expect(problems[0].message).toContain('columns={"B":{"errors":"leave"}}');
      await importInto("part", file, { match: ["code"], columns: { B: { errors: "leave" } } });
      expect(await price()).toBe(7);
      await importInto("part", file, { match: ["code"], columns: { B: { errors: "empty" } } });
      expect(await price()).toBeNull();
    }
  });

  test("an export is asked about lost digits only where it was edited", async () => {
    await applyBlueprint(admin, { models: [{ key: "tin", fields: [{ key: "ean", type: "text" }] }] });
    await importInto("tin", "ean\n7312341234567");
    const file = String(await exported("tin", { fields: ["_ref", "ean"] }));
    expect(await importInto("tin", file.replace("7312341234567", "7.31234E+12"))).toMatchObject({
      unchanged: 1,
    });
    const edited = file.replace("7312341234567", "4.00111E+12");
    expect(await badCells(importInto("tin", edited))).toEqual(["B2 ean: lost_digits"]);
  });

  test("text that looks like an error stays text, and decomposed letters find their record", async () => {
    await importInto("part", "code,maker\n#REF!,Søren Ågård".normalize("NFD"));
    expect((await allValues("part"))[1]).toMatchObject({ code: "#REF!", maker: { title: "Søren Ågård" } });
  });
});

describe("a workbook's sheets", () => {
  const lines = (...texts: string[]) =>
    texts.map((line) =>
      line
        .split("|")
        .map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`)
        .join(""),
    );
  const Stock = lines("Item|Shelf", "Nails|A");

  test("are named in the answer, and the first is read even if it has one column", async () => {
    const file = await workbook({ Guests: lines("Name of the guest", "Ann Lee", "Bo"), Stock });
    expect(await importInto("guest", file, { isNew: true })).toMatchObject({
      created: 2,
      sheet: "Guests",
      unreadSheets: ["Stock"],
    });
  });

  test.each([
    ["Front", lines("Stock")],
    ["Front", lines("Stock", "", "March")],
    ["Front", lines("Stock of the depot", "Counted in March")],
    ["Read me", lines("Author|Ann", "Month|March")],
  ])("are asked about if the first, %s, may be a cover", async (name, cover) => {
    const [file, options] = [
      await workbook({ [name]: cover, Empty: [], Stock }),
      { isNew: true, dryRun: true },
    ];
    expect((await refused(importInto("stock", file, options))).problems[0]).toMatchObject({
      code: "unclear_sheet",
      choices: [{ parameter: "sheet", value: "Stock" }, { value: name }],
    });
    expect(await importInto("stock", file, { ...options, sheet: "Stock" })).toMatchObject({ created: 1 });
    expect((await preview(await workbook({ [name]: cover, Empty: [] }))).questions).toEqual([]);
  });
});

describe("code pages", () => {
  const file = (encoding: string, names: string) => iconv.encode(`Name,City\n${names}\n`, encoding);

  test.each([
    ["windows-1252", "José,Málaga\nHélène,Orléans\nPeña,Bogotá\nSøren,Århus"],
    ["windows-1254", "Ayşe,Eskişehir"],
  ])("are asked about where %s reads as well as the guess", async (encoding, names) => {
    const options = { isNew: true, dryRun: true };
    const { code, choices } = await refused(importInto("people", file(encoding, names), options));
    expect([code, choices?.[1]?.value]).toEqual(["unclear_encoding", encoding]);
    const [, ...rows] = await understood(file(encoding, names), { encoding });
    expect(rows.join("\n")).toBe(names);
  });

  test.each([
    ["windows-1252", "Müller,Köln\nJosé,Málaga"],
    ["windows-1250", "Anna,Győr\nPéter,Pécs"],
    ["windows-1250", "Ivić,Split\nKovačić,Zagreb"],
    ["windows-1250", "Paweł,Gdańsk\nMałgorzata,Łódź"],
    ["windows-1251", "Иван,Москва\nПётр,Тверь"],
    ["utf-8", "Peña,Genève\nAyşe,Plzeň"],
  ])("are not asked about for %s with %s", async (encoding, names) => {
    const { questions, rows } = await preview(file(encoding, names));
    expect(questions).toEqual([]);
    expect(rows.map(({ cells }) => cells.map(({ value }) => value)).join("\n")).toBe(names);
  });
});

describe("numbers that may be dates", () => {
  test("are asked about under a heading that says so, and beside dates", async () => {
    expect(await column("Created", ["45321", "45322"])).toMatch(/^date_serials /);
    expect(await column("Seen", ["2024-01-29", "45321"])).toMatch(/^date_serials /);
    expect(await column("Date", ["45321"], { dateSystem: "1900" })).toBe("date 2024-01-30");
    expect(await column("Date", ["45321"], { dateSystem: "1904" })).toBe("date 2028-01-31");
    expect(await column("Date", ["45321"], { dateSystem: "none" })).toBe("integer 45321");
    expect(await column("Date", ["45321.33333"], { dateSystem: "1900" })).toBe(
      "datetime 2024-01-30T08:00:00.000Z",
    );
  });

  test.each(["Salary", "Amount due", "Orders per day", "Start code"])(
    "are numbers under %s",
    async (heading) => {
      expect(await column(heading, ["45321"])).toBe("integer 45321");
    },
  );

  test("may be from before 1927, or have the digits of the day", async () => {
    expect(await column("Born", ["7306", "25934"], { dateSystem: "1900" })).toBe(
      "date 1920-01-01 1971-01-01",
    );
    expect(await column("Day", ["1", "2"])).toBe("integer 1 2");
    expect(await column("Date", ["20260115"])).toBe("date 2026-01-15");
    expect(await column("Order", ["20260115"])).toBe("integer 20260115");
  });

  test("are asked about in a date field", async () => {
    await importInto("visits", "Name,Seen\nAl,2024-01-29", { isNew: true });
    const file = "Name,Seen\nBo,45321";
    expect(await badCells(importInto("visits", file))).toEqual(["B seen: date_serials"]);
    await importInto("visits", file, { columns: { B: { dateSystem: "1900" } } });
    expect((await allValues("visits")).map(({ seen }) => seen)).toEqual(["2024-01-29", "2024-01-30"]);
  });
});

describe("footnote marks", () => {
  const cells = ["12", "[x]", "14 [r]", "15*", "16¹"];

  test("are asked about among numbers", async () => {
    expect(await column("Rate", cells)).toMatch(/^footnote_marks /);
    expect(await column("Rate", cells, { footnotes: "drop" })).toBe("integer 12 null 14 15 16");
    expect(await column("Rate", cells, { footnotes: "keep" })).toBe(`text ${cells.join(" ")}`);
    expect(await column("Rate", cells, { type: "integer" })).toMatch(/^footnote_marks /);
  });

  test("are text where every cell has one", async () => {
    expect(await column("Stars", ["3*", "4*"])).toBe("text 3* 4*");
    expect(await column("Power", ["2²", "3²"])).toBe("text 2² 3²");
  });
});
