import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { workbook } from "../../../../testing/transfer";
import { openSheet } from "../../sheets";
import { withSpooled } from "../spool";
import { readTable, type TableOptions } from ".";

/** `|` stands for a line break. */
function tableOf(contents: string | Buffer, options?: TableOptions) {
  const bytes = Buffer.from(typeof contents === "string" ? contents.replaceAll("|", "\n") : contents);
  return withSpooled(Readable.from([bytes]), async (file) => {
    const sheet = await openSheet(file);
    return readTable(sheet, options).finally(() => sheet.close?.());
  });
}

/** Such as `4 total, 6 note?`, where `?` marks a question. */
async function oddRows(contents: string | Buffer) {
  const { oddRows, possibleHeaders } = await tableOf(contents);
  const rows = oddRows.map(({ number, reason, isUnclear }) => `${number} ${reason}${isUnclear ? "?" : ""}`);
  return [...(possibleHeaders.length > 0 ? ["headings?"] : []), ...rows].join(", ");
}

describe("totals", () => {
  test.each([
    ["Day,What,Cost|2026-03-02,Oil,41.20|Total,,41.20", "3 total"],
    ["Day,What,Cost|2026-03-02,Oil,41.20|Zu zahlen,,41.20", "3 total"],
    ["What,Cost|Oil,41.20|Total,41.20", "3 total"],
    ["What,Cost|Oil,41|Tea,7|Subtotal,48|Rye,9|Jam,22|Subtotal,31|Total,79", "4 total, 7 total, 8 total"],
    ["What,Cost|Oil,41|Tea,7|Kitchen,48|Rye,9|Jam,22|Larder,31|House,79", "4 total, 7 total, 8 total"],
    ["What,Cost|Oil,41|Tea,7|So far,48|Rye,9|Jam,22|So far,31", "4 total, 7 total"],
    ["What,Cost|Oil,41|Tea,7|Kitchen,48|Rye,9|Total,57", "4 total, 6 total"],
    ["What,Cost|Oil,41|Subtotal,41|Rye,9|Jam,22|Subtotal,31|Total,72", "3 total, 6 total, 7 total"],
    ["Mikä;Hinta|Öljy;1.041,20|Tee;7,05|Yhteensä;1.048,25", "4 total"],
    ["What,Cost|Oil,41|Tea,7|,48", "4 total"],
    ["Day,What,Cost|2026-03-02,Oil,41|2026-03-03,Tea,7|,To pay,48", "4 total"],
    ["What,Count,Cost|Oil,12,41|Tea,30,7|Rye,5,9|Everything,47,57", "5 total"],
    ["Land,People|Total,1001|North,600|South,300|East,100", "2 total"],
    ["Land,Share|North,33.3|South,33.3|East,33.3|Total,100.0", "5 total"],
    [
      "Account,Cost|Food,|Oil,41|Tea,7|Total for Food,48|Tools,|Saw,30|Total for Tools,30|TOTAL,78",
      "2 heading, 5 total, 6 heading, 8 total, 9 total",
    ],
    ["What,Cost|Oil,41|Tea,7|Total,48||Prices are net of tax.", "4 total, 6 note"],
  ])("are left out of %s", async (text, expected) => expect(await oddRows(text)).toBe(expected));

  test.each([
    ["Name,Score|Ann,41|Bo,7|Cy,48", "4 total?"],
    ["Name,Town,Score|Ann,Rome,41|Bo,Oslo,7|Cy,,48", "4 total?"],
    ["Name,Score|Ann,41|Bo,7|Total,48|Average,24", "4 total, 5 total?"],
    ["Day,What,Cost|2026-03-02,Oil,41|,To pay,41", "3 total?"],
    ["What,Cost|Oil,41|Tea,7|Total,55", "4 total?"],
    ["What,Cost|Oil,41|Tea,7|Kitchen,48|Rye,9|Jam,22|Larder,31", "4 total?, 7 total?"],
    ["Land,People|Realm,1045|North,600|South,345|East,100", "2 total?"],
    ["Day,Text,Paid,Balance|Opening balance,,,90|2026-03-02,Oil,41,49|2026-03-03,Tea,7,42", "2 total?"],
    ["What,Count,Cost|Oil,1,41|Tea,2,7|Subtotal,,48|Tax,,12|Total,,60", "4 total, 5 note?, 6 total"],
  ])("are asked about in %s", async (text, expected) => expect(await oddRows(text)).toBe(expected));

  test.each([
    "Name,Score|Ann,1|Bo,2|Cy,3",
    "Name,Score,Pay|Ann,10,100|Bo,20,200|Cy,30,300",
    "Name,Score|Ann,41|Bo,41",
    "Name,Score|Ann,41|Bo,7|Cy,48|Di,5",
    "Name,Score|A,1|B,1|C,2|D,3|E,5|F,8|G,13|H,21",
    "Firm,Sales|Shell,380|BP,210|Total,200",
    "Firm,Sales|Shell,80|Total,200|BP,210",
    "Day,What,Cost|2026-03-02,Oil,41|2026-03-03,Tea,7|2026-03-04,Rye,48",
    "No,Band|1,Abba|2,Blur|3,Sum 41",
    "Band,No|A,11|B,12|C,13|Nash Ensemble,14",
    "_id,Name,Score|1,Ann,41|2,Bo,7|9,Total,48",
  ])("are not seen in %s", async (text) => expect(await oddRows(text)).toBe(""));

  test("do not take in a record that is a sum by chance", async () => {
    expect(await oddRows("Name,Score|Ann,41|Bo,7|Cy,48|Di,5|Total,101")).toBe("6 total");
  });

  test("are known by their formula", async () => {
    const row = (name: string, cell: string) => `<c t="inlineStr"><is><t>${name}</t></is></c><c>${cell}</c>`;
    const heading = row("What", "").replace("<c></c>", '<c t="inlineStr"><is><t>Cost</t></is></c>');
    const rows = [
      heading,
      row("Oil", "<v>1</v>"),
      row("Tea", "<v>2</v>"),
      row("Both", "<f>SUM(B2:B3)</f><v>3</v>"),
    ];
    expect(await oddRows(await workbook({ One: rows }))).toBe("4 total");
  });

  test("do not decide a column's type, unless they are kept", async () => {
    const text = "Day,Cost|2026-03-02,41|2026-03-03,7|Total,48";
    expect((await tableOf(text)).columns[0].profile.isAll("date")).toBe(true);
    const kept = await tableOf(text, { keepRows: "4", skipRows: "1-2", header: "1" });
    expect([kept.size, kept.ignoredRows, kept.columns[0].profile.isAll("date")]).toEqual([2, [2], false]);
  });
});

test.each([
  ["Ida Maria van der Berg", ""],
  ["Acme Tools Inc.", ""],
  ["|Ida Berg", "5 note?"],
  ["All of them have paid.", "4 note?"],
  ["|All of them have paid", "5 note"],
  ["Source: the register", "4 note"],
  ["Source: the register|How to cite it", "4 note, 5 note"],
  ["|Symbols|x,withheld", "5 note?, 6 note?"],
  ["Name,Town,Age|Cy Doe,Bern,7", "4 heading"],
  ["|Product,Maker,Price|Oil,Acme,7", "5 heading?"],
])("the last rows %j give %j", async (rows, expected) => {
  expect(await oddRows(`Name,Town,Age|Al Fox,Rome,52|Bo Lim,Oslo,33|${rows}`)).toBe(expected);
});

describe("headings", () => {
  test.each([
    ["Shop,In,,Out,|,H1,H2,H1,H2|A,1,2,3,4|B,5,6,7,9", "Shop,In H1,In H2,Out H1,Out H2", 2],
    ["Shop,In,,Out,|,H1,H2,H1,H2|A,1,2,3,4", "Shop,In H1,In H2,Out H1,Out H2", 1],
    [",In,,Out,|Shop,H1,H2,H1,H2|A,1,2,3,4|B,5,6,7,9", "Shop,In H1,In H2,Out H1,Out H2", 2],
    ["Shop,In,,,Out,,|,a,b,c,a,b,c|A,1,2,3,4,5,6|B,5,6,7,9,1,1", "Shop,In a,In b,In c,Out a,Out b,Out c", 2],
    ["Shop,In,,Out,|,2024,2025,2024,2025|A,1,2,3,4|B,5,6,7,9", "Shop,In 2024,In 2025,Out 2024,Out 2025", 2],
    ["Crop,Yield,Yield|,Peru,Chile|,t,t|Rye,1.5,2|Oat,3,4.5", "Crop,Yield Peru t,Yield Chile t", 2],
    ["Crop,Mass,Height|name,(kg),(cm)|Rye,1.5,2|Oat,3,4.5", "Crop name,Mass (kg),Height (cm)", 2],
    ["Account,12345|From,2026-03-01||Day,Text,Paid|2026-03-02,Oil,41|2026-03-03,Tea,7", "Day,Text,Paid", 2],
    ["Name,Age|Al,unknown|Bo,41|Cy,35", "Name,Age", 3],
    ["Name,Age,Town|Al,,Rome|Bo,41,Oslo|Cy,35,Bern", "Name,Age,Town", 3],
    ["Crop,Sown,Price|-,-,$|Rye,2026-03-02,2|Oat,2026-03-03,4", "Crop,Sown,Price $", 2],
    ["Item,Size|Shirt,M|Hat,L|Shoe,42|Boot,43", "Item,Size", 4],
    ["City,Postal code|Rome,none yet|Leith,EH6 6QH|Bern,3011|Graz,8010|Kiel,24103", "City,Postal code", 5],
    ["name,type|name,text|born,date", "name,type", 2],
    ["Name,Town|Al,Rome|Bo,Rome", "Name,Town", 2],
    ["Land,2019,2020|Peru,1999,5|Chile,7,8", "Land,2019,2020", 2],
    ["Land,2020|Peru,15|Chile,7", "Land,2020", 2],
    ["507|508|512", "", 3],
    ["2026-03-02|2026-03-03", "", 2],
    ["Al,al@example.com|Bo,bo@example.com", ",", 2],
  ])("of %s are %s", async (text, expected, records) => {
    const { columns, size, possibleHeaders } = await tableOf(text);
    expect([columns.map(({ heading }) => heading).join(), size, possibleHeaders]).toEqual([
      expected,
      records,
      [],
    ]);
  });

  test.each([
    ["Made by,Al,in May|draft,,two|Name,Age,Since|Bo,41,2026-03-02|Cy,35,2026-03-03", [[3], [1, 2, 3], [1]]],
    ["Account,123,EUR|Day,Text,Paid|2026-03-02,Oil,41|2026-03-03,Tea,7", [[2], [1, 2], [1]]],
    ["Name,May,June|Al,away,away|Bo,4,5|Cy,6,7", [[1], [1, 2], [2]]],
    ["Al,Rome|Bo,Oslo|Cy,Rome", [[1], []]],
    ["KX-101|KX-102|KX-230", [[1], []]],
    ["Shop,1,2,3|A,5,9,7|B,4,4,8", [[], [1]]],
  ])("of %s are asked about", async (text, expected) => {
    const { possibleHeaders } = await tableOf(text);
    expect(possibleHeaders.map((rows) => rows.map(({ number }) => number))).toEqual(expected);
  });

  const site = "Site,Quay|Depth,12.5|Opened,2026-01-05|Unit,cm";
  test.each([
    [`${site}||Day,Tide|2026-03-02,41|2026-03-03,7`, [6], [], 2],
    [`${site}|Day,Tide|2026-03-02,41|2026-03-03,7`, [5], [[5], [1]], 2],
    [`${site}|Day,Wind,Tide|2026-03-02,West,41|2026-03-03,East,7`, [5], [], 2],
    [`${site}||Boat,Owner,Port|Ada,Al,Rome|Bea,Bo,Oslo`, [6], [], 2],
    [`${site}||Boat,Owner|Ada,Al|Bea,Bo`, [6], [[6], [1]], 2],
    [`${site}|Berths,4|2021,4.5|2022,5.5|2023,7`, [], [], 3],
    ["By:,Al|For:,Bo|Boat,Port|Ada,Rome|Bea,Oslo", [3], [[3], [1]], 2],
    ["Setting,Value|Depth,12.5|Port,Quay|Opened,2026-01-05|Unit,cm|Berths,4", [1], [], 5],
  ])("are found below a block of metadata, in %s", async (text, rows, choices, records) => {
    const { headerRows, possibleHeaders, size } = await tableOf(text);
    const offered = possibleHeaders.map((some) => some.map(({ number }) => number));
    expect([headerRows, offered, size]).toEqual([rows, choices, records]);
  });

  test.each([
    ["Report,Fleet list|Author,Al Fox|Name,Town|Ada,Rome|Bea,Oslo", [3], [], 2],
    ["Report,Fleet list|Author,Al Fox|Boat,Port|Ada,Rome|Bea,Oslo", [3], [[3], [1]], 2],
    ["Harbour,North quay|Keeper,Al Fox|Name,Town|Ada,Rome|Bea,Oslo", [3], [[3], [1]], 2],
    ["Harbour,North quay|Keeper,Al Fox|BOAT,PORT|Ada,Rome|Bea,Oslo", [3], [[3], [1]], 2],
    ["Harbour,North quay|Keeper,Al Fox|Boat,Sail|Ada,K-1|Bea,K-22|Cat,K-7", [3], [[3], [1]], 3],
    ["Harbour,North quay|Keeper,Al Fox|Our boats|Boat,Owner|Ada,Al|Bea,Bo", [4], [[4], [1]], 2],
    ["Title,Author|Project,Al Fox|Source,Bo Lim|Dune,Cy Doe", [1], [], 3],
    ["Project,Sponsor||Apollo,Al|Gemini,Bo||Mercury,Cy|Juno,Di", [1], [], 4],
    ["Boat,Port|Ada,Rome|Bea|Cat,Oslo|Dot,Bern", [1], [], 4],
    ["English,Deutsch|cat,Katze|dog,Hund|cow,Kuh", [1], [], 3],
  ])("are found among words alone, in %s", async (text, rows, choices, records) => {
    const { headerRows, possibleHeaders, size } = await tableOf(text);
    const offered = possibleHeaders.map((some) => some.map(({ number }) => number));
    expect([headerRows, offered, size]).toEqual([rows, choices, records]);
  });

  test.each([
    ["Harbour,Quay|Keeper,Al|*Boat,Port|Ada,Rome|Bea,Oslo", [3], 2],
    ["Report,Fleet|Author,Al|*Boat,Port|Ada,Rome|Bea,Oslo", [3], 0],
    ["*Boat,Port|Ada,Rome|*Bea,Oslo|*Cat,Bern", [1], 0],
  ])("are found by a workbook's bold row, in %s", async (text, rows, choices) => {
    const cellsOf = (line: string) =>
      line
        .replace("*", "")
        .split(",")
        .map((word) => `<c t="inlineStr" s="${Number(line.startsWith("*"))}"><is><t>${word}</t></is></c>`)
        .join("");
    const styles =
      '<fonts><font/><font><b/></font></fonts><cellXfs><xf fontId="0"/><xf fontId="1"/></cellXfs>';
    const table = await tableOf(await workbook({ One: text.split("|").map(cellsOf) }, { styles }));
    expect([table.headerRows, table.possibleHeaders.length]).toEqual([rows, choices]);
  });

  test("are settled by the fields that they name", async () => {
    const knowing = (...names: string[]) => ({ isKnown: (heading: string) => names.includes(heading) });
    const notes = await tableOf("Made by,Al|Name,Age|Bo,41|Cy,35", knowing("Name", "Age"));
    expect([notes.headerRows, notes.possibleHeaders]).toEqual([[2], []]);
    const groups = await tableOf("Shop,In,|,H1,H2|A,1,2|B,5,6", knowing("Shop", "In H1", "In H2"));
    expect(groups.headerRows).toEqual([1, 2]);
    const units = await tableOf("Crop,Mass|,kg|Rye,1|Oat,5", knowing("Crop", "Mass"));
    expect([units.headerRows, units.ignoredRows]).toEqual([[1], [2]]);
  });
});
