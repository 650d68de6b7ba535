import { beforeAll, expect, it } from "vitest";
import { add, text, to } from "../../../testing/grants";
import { column, define, refused, useSite } from "../../../testing/site";
import { badCells, importInto, workbook } from "../../../testing/transfer";

useSite();

beforeAll(async () => {
  const money = { type: "decimal", scale: 2 };
  await define(
    {
      key: "bill",
      fields: [
        text("name"),
        text("currency"),
        { key: "fee", ...money, currency: "PLN", currencyFormula: "currency" },
        { key: "stamp", ...money, currency: "PLN" },
      ],
    },
    {
      key: "line",
      fields: [to("bill"), { key: "net", ...money, currencyFormula: "bill.currency" }],
    },
  );
  await add("bill", { name: "Polish", currency: "PLN" });
  await add("bill", { name: "German", currency: "EUR" });
});

it("refuses an amount in another currency than its record's", async () => {
  const file = "bill,net\nPolish,12 €\nGerman,12 €\nGerman,12 zł\nPolish,12 EUR\nPolish,12 kr\nPolish,12\n";
  expect(await badCells(importInto("line", file))).toEqual(
    [2, 4, 5, 6].map((row) => `B${row} net: not_own_currency`),
  );
  expect((await refused(importInto("line", "bill,net\nPolish,24 €\n"))).message).toBe(
    "Net: “24 €” is not in this record’s currency.",
  );
  await importInto("line", "bill,net\nPolish,1 zł\nGerman,€2\nGerman,3\n");
  expect(await column("line", "net")).toEqual(["1.00", "2.00", "3.00"]);
});

it("goes by the currency that the record will have", async () => {
  const edit = (file: string) => importInto("bill", file, { match: ["name"] });
  expect(await badCells(edit("name,fee\nPolish,5 €\nGerman,5 €\nNew,5 €\n"))).toEqual([
    "B2 fee: not_own_currency",
    "B4 fee: not_own_currency",
  ]);
  expect(await edit("name,fee,currency\nNew,5 €,EUR\n")).toMatchObject({ created: 1 });
  expect(await badCells(edit("name,fee\nNew,5 zł\n"))).toEqual(["B2 fee: not_own_currency"]);
  expect(await badCells(edit("name,fee,currency\nNew,5 €,PLN\n"))).toEqual(["B2 fee: not_own_currency"]);
  expect(await edit("name,fee\nNew,5 €\n")).toMatchObject({ unchanged: 1 });
  expect(await edit("name,fee,currency\nNew,5 zł,PLN\n")).toMatchObject({ updated: 1 });
});

it("reads the currency in a workbook's formats", async () => {
  const formats = [
    "#,##0.00 [$€-407]",
    "0.00 [$EUR]",
    "0.00\\ &quot;€&quot;",
    "#,##0.00\\ &quot;zł&quot;",
    "[$-415]0.00",
  ];
  const word = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = formats.map((_, index) => word("Any") + `<c s="${index + 1}"><v>12</v></c>`.repeat(2));
  const file = await workbook({ Bills: [["name", "fee", "stamp"].map(word).join(""), ...rows] }, { formats });
  expect(await badCells(importInto("bill", file))).toEqual(
    [2, 3, 4].flatMap((row) => [`B${row} fee: not_own_currency`, `C${row} stamp: cell_other_currency`]),
  );
});
