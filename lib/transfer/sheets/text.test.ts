import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { gridOf, readSheet } from "../../../testing/sheets";
import { refused } from "../../../testing/site";
import { guardFormula, unguardFormula } from "./formula-guard";

describe("the encoding", () => {
  test.each([
    ["windows-1252", "Müller", "Françoise Œuvre – “Åse” 5 €"],
    ["windows-1252", "José", "Søren"],
    ["windows-1251", "Иванов", "Пётр Ильич"],
    ["windows-1253", "Αθήνα", "Γιώργος"],
    ["windows-1254", "Ayşe Yılmaz", "Ali"],
    ["windows-1254", "Çağrı", "İzmir"],
    ["macintosh", "Müller", "Köln"],
    ["windows-1250", "Dvořák", "Šťastný"],
    ["windows-1250", "Győr", "Szeged"],
    ["windows-1250", "Ivić", "Horvat"],
    ["shift_jis", "佐藤健一", "東京都"],
    ["euc-kr", "김철수", "이영희"],
    ["gb18030", "张三", "北京市"],
    ["big5", "張三", "臺北市"],
    ["utf-8", "é", "+AGE-"],
    ["utf-16be", "Łucja", "東京都"],
  ])("%s is told from %s and %s", async (encoding, ...names) => {
    const rows = [["Name", "Amount"], ...names.map((name) => [name, "12.50"])];
    const file = iconv.encode(rows.join("\n"), encoding);
    expect(await gridOf(file)).toEqual(rows);
    expect((await readSheet(file)).encoding).toBe(encoding);
  });

  test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])("%s is told from its mark", async (encoding) => {
    expect(await gridOf(iconv.encode("a,b\nż,c", encoding, { addBOM: true }))).toEqual([
      ["a", "b"],
      ["ż", "c"],
    ]);
  });

  test.each(["utf-8", "windows-1252"])(
    "%s is told from a word that comes late, across two chunks",
    async (encoding) => {
      const text = `${`${"a".repeat(1_023)}\n`.repeat(319)}${"b".repeat(1_021)}\nMüller`;
      expect((await gridOf(iconv.encode(text, encoding))).at(-1)).toEqual(["Müller"]);
    },
  );

  test.each(["Málaga", "Rome"])("is not UTF-16 for one stray zero beside %s", async (town) => {
    const file = Buffer.from(`Boat,Port\nAda\0,${town}\nBea,Oslo\nCat,Bern\nDot,Riga\n`);
    expect((await readSheet(file)).encoding).toBe("utf-8");
  });

  test("that is named is used", async () => {
    expect(await gridOf(iconv.encode("Żółć", "cp852"), { encoding: "cp852" })).toEqual([["Żółć"]]);
  });

  test.each([3, 20_000])("that changes after %i rows is refused", async (count) => {
    const file = Buffer.concat([Buffer.from("Łódź\n".repeat(count)), iconv.encode("Köln\n", "latin1")]);
    expect((await refused(gridOf(file))).code).toBe("mixed_encodings");
  });
});

describe("a row of more than 10 MB", () => {
  const long = (text: string) => text.repeat(11 * 2 ** 20);

  test.each([
    ["in a cell", () => `a,b\n1,${long("x")}\n`],
    ["in padding", () => `a,b\n1,${long(" ")}\n`],
    ["in JSON Lines", () => `{"a": 1}\n{"a": "${long("x")}"}\n`],
  ])("%s is refused", async (_, file) => {
    expect(await refused(gridOf(file()))).toMatchObject({
      status: 413,
      problems: [{ code: "row_too_large", row: 2 }],
    });
  });
});

test("long rows are read, however many there are", async () => {
  const rows = await gridOf(`a,b\n${`1,${"x".repeat(200_000)}\n`.repeat(60)}`);
  expect([rows.length, rows[60][1]?.length]).toEqual([61, 200_000]);
});

describe("the guard against formulas", () => {
  const letters = [..."=-＝'\" ;,\t\r\na"];
  const longer = (texts: string[]) =>
    texts.flatMap((text) => ["", ...letters].map((letter) => text + letter));
  const texts = [...new Set(longer(longer(longer(longer(letters)))))];

  test("leaves no piece of any text that starts like one, and is undone", () => {
    expect(texts.filter((text) => /(^|[;,\t\r\n])[ "]*[=\-＝]/.test(guardFormula(text)))).toEqual([]);
    expect(texts.filter((text) => unguardFormula(guardFormula(text)) !== text)).toEqual([]);
  });

  test("leaves prose, and other programs' apostrophes, alone", () => {
    for (const text of ["a - b = c", "ann@example.com", "IN ('a', '-b', '+')", "'quoted'"]) {
      expect([guardFormula(text), unguardFormula(text)]).toEqual([text, text]);
    }
    expect(guardFormula("a|@b +1 =c")).toBe("a|''@b +1 ''=c");
  });
});
