import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Page } from "@playwright/test";
import iconv from "iconv-lite";
import { expectColumns } from "./support/list";
import { model, reference } from "./support/models";
import { expectAccessible } from "./support/screens";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function choose(page: Page, name: string, contents: string | Buffer) {
  const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) };
  await page.locator("input[type=file]").setInputFiles(file);
}

async function download(page: Page, menu: string, format: string) {
  await button(page, menu).click();
  const started = page.waitForEvent("download");
  await page.getByRole("button", { name: format }).click();
  const file = await started;
  return { name: file.suggestedFilename(), contents: await readFile(await file.path()) };
}

test("a messy file becomes a model, once its doubts are settled", async ({ page, site }) => {
  const lines = [
    "Stan magazynu",
    "",
    "Kod;Miasto;Waga;Dostawa;Odczyt;Półka;Uwagi",
    "007;Łódź;1,234;01/02/2026;2026-01-15 08:30;1;żółć",
    "012;Gdańsk;2,567;03/04/2026;2026-07-15 08:30;2;gęś",
  ];
  await open(page, "/");
  await page.getByRole("link", { name: "Import a spreadsheet" }).click();
  await expect(button(page, "Choose a file")).toBeVisible();
  await expectAccessible(page, "no file");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([new Uint8Array(bytes)], "stock_count.csv"));
      return dragged;
    },
    [...iconv.encode(lines.join("\r\n"), "windows-1250")],
  );
  await page.getByText("Drop a file here").dispatchEvent("drop", { dataTransfer });

  await expect(page.getByLabel("Name of the model")).toHaveValue("Stock count");
  await expect(page.getByLabel("Headings")).toHaveValue("3");
  await expect(page.getByLabel("Encoding")).toHaveValue("windows-1250");
  await expect(page.getByText("Columns C, D need your decision.")).toBeVisible();
  await expect(button(page, "Import 2 rows")).toBeDisabled();
  await expectAccessible(page, "questions");
  await page.getByLabel("1234: the comma separates thousands").check();
  await expectColumns(page, { Waga: ["1,234", "2,567"] });
  await page.getByLabel("1.234: the comma starts a fraction").check();
  await page.getByLabel("2 Jan 2026: the month comes first").check();
  await expectColumns(page, { Waga: ["1.234", "2.567"], Dostawa: ["2 Jan 2026", "4 Mar 2026"] });

  await page.getByLabel("Name of the model").fill("Stock");
  await page.getByLabel("Label of column B").fill("Town");
  await page.getByLabel("Type of column F").selectOption("Text");
  await page.getByLabel("Type of column G").selectOption("Leave out");
  await button(page, "Import 2 rows").click();
  await expect(page.getByRole("definition")).toHaveText(["2", "0", "0"]);
  await expect(page.getByRole("main").getByRole("listitem")).toHaveText([
    "Column G, “Uwagi”. You left it out.",
    "Row 1 is taken for a title, a total or a footnote.",
  ]);
  await expect(page.getByRole("link", { name: "Stock" })).toBeVisible();
  await expectAccessible(page, "summary");
  await page.getByRole("link", { name: "Open the list" }).click();
  await expect(page).toHaveURL("/m/stock");
  const [first] = await site.all("stock", { sort: "kod" });
  expect(first.values).toEqual({
    kod: "007",
    town: "Łódź",
    waga: "1.234",
    dostawa: "2026-01-02",
    odczyt: expect.stringMatching(/^2026-01-15T16:30:00/),
    polka: "1",
  });
});

test("an unclear row is asked about, and a row that is left out can be kept", async ({ page, site }) => {
  await site.define(model("shift", { name: "text", spent: "duration" }));
  await open(page, "/import/shift");
  await expect(button(page, "Choose a file")).toBeVisible();
  await choose(page, "shifts.csv", "Name,Spent\nAnn,41\nBo,7\nCy,48\n\nSource: the clock\n");

  await page.getByLabel("Minutes").check();
  await expect(page.getByText("Answer the questions above.")).toBeVisible();
  await expect(button(page, "Import 2 rows")).toBeDisabled();
  await expect(page.getByRole("list", { name: "Rows that are left out" })).toContainText("Source: the clock");
  await expectAccessible(page, "row questions");
  await page
    .getByRole("group", { name: /^Row 4/ })
    .getByLabel("Yes, import it")
    .check();
  await page.getByLabel("Keep row 6").check();
  await button(page, "Import 4 rows").click();
  await expect(page.getByRole("heading", { name: "The file is imported" })).toBeVisible();
  expect(await site.column("shift", "spent", { sort: "name" })).toEqual([2460, 420, 2880, null]);
});

test("a refused file names its bad cells, and once corrected updates by match", async ({ page, site }) => {
  await site.define(
    model("depot", { name: "text", code: "text" }),
    model("crate", { serial: "text", count: { type: "integer", min: 0 }, depot: reference("depot") }),
  );
  await site.create("depot", { name: "North", code: "N" });
  await site.createEach("crate", { serial: "a", count: 1 }, { serial: "b", count: 2 });
  const file = path.join(site.dataDir, "crates.csv");
  await writeFile(file, "Serial,Pieces,Depot,Remark\na,-5,N,x\nb,2,,y\nc,7,Z,z\n");

  await open(page, "/m/crate");
  await page.getByRole("link", { name: "Import" }).click();
  await expect(button(page, "Choose a file")).toBeVisible();
  await choose(page, "crates.pdf", "%PDF-1.7");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("This is a PDF document");
  await page.locator("input[type=file]").setInputFiles(file);
  await page.getByLabel("Field for column B").selectOption("Count");
  await button(page, "Leave it out").click();
  await page.getByLabel("How column C names a record").selectOption("Find by Code");
  await expect(page.getByText("2 of these cells cannot be stored:").getByRole("button")).toHaveText([
    "B2",
    "C4",
  ]);
  await page.getByRole("checkbox", { name: "Serial" }).check();
  await expect(page.getByRole("link", { name: "North" })).toBeVisible();
  await expectAccessible(page, "columns");

  await button(page, "Import 3 rows").click();
  await expect(page.getByRole("heading", { name: "Nothing was imported" })).toBeFocused();
  await expect(page.locator("tbody tr")).toHaveText([/^2BCount/, "4CDepot: no record matches “Z”."]);
  await expectAccessible(page, "bad cells");

  await writeFile(file, "Serial,Pieces,Depot,Remark\na,5,N,x\nb,2,,y\nc,7,N,z\n");
  await button(page, "Back to the columns").click();
  await button(page, "Import 3 rows").click();
  await expect(page.getByText("The file was changed or moved")).toBeVisible();
  await page.locator("input[type=file]").setInputFiles(file);
  await expectColumns(page, { Pieces: ["5", "2", "7"] });
  await button(page, "Check without storing").click();
  await expect(page.locator("dl").first().getByRole("definition")).toHaveText(["1", "1", "1"]);
  expect(await site.column("crate", "count", { sort: "serial" })).toEqual([1, 2]);
  await button(page, "Import now").click();
  await expect(page.getByRole("heading", { name: "The file is imported" })).toBeVisible();
  expect(await site.column("crate", "count", { sort: "serial" })).toEqual([5, 2, 7]);
  expect(await site.column("crate", "depot", { sort: "serial" })).toEqual(["North", null, "North"]);
});

test("Translated headings: an export is the list as shown, in the user's language", async ({
  page,
  site,
}) => {
  const fields = {
    name: { type: "text", label: { en: "Name", pl: "Nazwa" } },
    value: { type: "decimal", scale: 1 },
    max_value: {
      type: "computed",
      formula: "value * 2",
      label: { en: "Max value", pl: "Wartość maksymalna" },
    },
  };
  await site.define(model("gauge", fields, { list: { columns: ["max_value", "name"] } }));
  const values = { "Red one": "1.2", "Red two": "2.4", "Red low": "0.1", Blue: "9.0" };
  await site.createEach("gauge", ...Object.entries(values).map(([name, value]) => ({ name, value })));
  await site.api("PATCH", "me", { language: "pl" });

  await open(page, "/m/gauge?filter=value>1&search=red&sort=-value");
  const csv = await download(page, "Eksportuj", "CSV");
  expect(csv.name).toBe("gauge.csv");
  expect(String(csv.contents).replace(/;csv:.*/g, "")).toBe(
    "\ufeffWartość maksymalna;Nazwa;_ref\r\n4,8;Red two\r\n2,4;Red one\r\n",
  );
  const workbook = await download(page, "Eksportuj", "Excel");

  await site.api("PATCH", "me", { language: null });
  await open(page, "/m/gauge?filter=gone>1");
  await button(page, "Export").click();
  await page.getByRole("button", { name: "JSON Lines" }).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("gone");
  await expectAccessible(page, "export refused");

  await open(page, "/import");
  await choose(page, workbook.name, workbook.contents);
  await expectColumns(page, { "Wartość maksymalna": ["4.8", "2.4"], Nazwa: ["Red two", "Red one"] });
});

test("the commands import and export a file", async ({ site }) => {
  const [source, target] = ["in.csv", "out.jsonl"].map((name) => path.join(site.dataDir, name));
  await writeFile(source, 'Name,Price\nTea,"1,250"\nRice,"3,175"\nTotal,"5,000"\n');
  const run = (...args: string[]) => site.run(args).finished();

  expect(await run("import", "ware", source, "--new")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--skip-rows 4 [^]*In column B, “Price”.*--columns '/),
  });
  expect(await run("import", "ware", source, "--new", "--locale", "en-US", "--skip-rows", "4")).toMatchObject(
    {
      status: 0,
      stdout: "2 created, 0 updated, 0 unchanged.\nTaken for titles, totals or footnotes: row 4.\n",
    },
  );
  expect(await run("export", "ware", "-o", target, "--sort", "name")).toMatchObject({ status: 0 });
  expect(await readFile(target, "utf8")).toBe('{"name":"Rice","price":3175}\n{"name":"Tea","price":1250}\n');

  await run("export", "ware", "-o", target, "--sort", "name", "--fields", "name,_ref");
  await writeFile(target, (await readFile(target, "utf8")).replace("Rice", "Barley"));
  expect((await run("import", "ware", target, "--dry-run")).stdout).toBe(
    'Row 1, "Rice"\n  name: "Rice" → "Barley"\n0 created, 1 updated, 1 unchanged. Nothing was stored.\n',
  );
});
