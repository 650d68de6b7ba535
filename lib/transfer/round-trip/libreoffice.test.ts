import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { createMany, defineFields, update, useSite } from "../../../testing/site";
import { allValues, exported, importInto } from "../../../testing/transfer";

useSite();

const hasLibreOffice = !spawnSync("soffice", ["--version"]).error;

/** Opens a workbook in Calc, runs lines of Basic on its `sheet`, and saves it as a workbook and as CSV. */
async function editInCalc(workbook: Buffer, lines: string[]) {
  const folder = await mkdtemp(path.join(tmpdir(), "fieldhouse-calc-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  const url = (name: string) => pathToFileURL(path.join(folder, name)).href;
  const calc = (argument: string) =>
    promisify(execFile)("soffice", [`-env:UserInstallation=${url("profile")}`, "--headless", argument], {
      env: { ...process.env, LANG: "en_US.UTF-8", LC_ALL: "" },
      timeout: 100_000,
    });
  await writeFile(path.join(folder, "export.xlsx"), workbook);
  await calc("--terminate_after_init");
  await writeFile(
    path.join(folder, "profile/user/basic/Standard/Module1.xba"),
    `<?xml version="1.0" encoding="UTF-8"?>
    <script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
    Sub Main
      Dim options(1) As New com.sun.star.beans.PropertyValue
      options(0).Name = "Hidden" : options(0).Value = True
      book = StarDesktop.loadComponentFromURL("${url("export.xlsx")}", "_blank", 0, options())
      sheet = book.Sheets.getByIndex(0)
      ${lines.join("\n")}
      options(0).Name = "FilterName" : options(0).Value = "Calc MS Excel 2007 XML"
      book.storeToURL("${url("saved.xlsx")}", options())
      options(0).Value = "Text - txt - csv (StarCalc)"
      options(1).Name = "FilterOptions" : options(1).Value = "44,34,76"
      book.storeToURL("${url("saved.csv")}", options())
      book.close(True)
      StarDesktop.terminate()
    End Sub
    </script:module>`,
  );
  await calc("macro:///Standard.Module1.Main");
  return Promise.all(["saved.xlsx", "saved.csv"].map((name) => readFile(path.join(folder, name))));
}

test.runIf(hasLibreOffice)(
  "a workbook that LibreOffice has edited comes back as updates, beside a colleague's edit",
  { timeout: 240_000 },
  async () => {
    await defineFields("mill", { key: "name", type: "text" });
    const [north, south] = await createMany("mill", [{ name: "North" }, { name: "South" }]);
    const fields = [
      { key: "name", type: "text" },
      { key: "price", type: "decimal", scale: 2 },
      { key: "mill", type: "reference", to: "mill" },
      { key: "code", type: "text" },
      { key: "share", type: "decimal", percent: true },
      { key: "ground", type: "datetime" },
      { key: "due", type: "date" },
      { key: "takes", type: "duration" },
      { key: "opens", type: "time" },
      { key: "organic", type: "boolean" },
      { key: "note", type: "longText" },
      { key: "lot", type: "integer" },
    ];
    await defineFields("flour", ...fields);
    const common = {
      ...{ price: "2.50", mill: north, code: "007", share: "0.125", ground: "2026-03-14T09:26:53.589Z" },
      ...{
        due: "2026-05-01",
        takes: 5400.25,
        opens: "08:30:15",
        organic: true,
        note: " =a\r\n\tb ",
        lot: 123456789012345,
      },
    };
    const ids = await createMany(
      "flour",
      ["Rye", "Spelt", "Wheat"].map((name) => ({ ...common, name })),
    );
    const request = {
      format: "xlsx" as const,
      sort: "_id",
      fields: [...fields.map(({ key }) => key), "_ref"],
    };
    const [workbook, csv] = await editInCalc(await exported("flour", request), [
      'sheet.getCellRangeByName("A2").String = "Dark rye"',
      'sheet.getCellRangeByName("B3").Formula = "=B2*2"',
      'sheet.getCellRangeByName("C3").String = "South"',
      'sheet.getCellRangeByName("A5").String = "Oat"',
    ]);
    await update("flour", ids[0], { price: "2.75" });
    await update("flour", ids[2], { code: "008", ground: null });
    const [rye, spelt, wheat] = await allValues("flour");

    const counts = { created: 1, updated: 2, unchanged: 1 };
    const { changes, ...checked } = await importInto("flour", csv, { dryRun: true, locale: "en-US" });
    expect(checked).toMatchObject(counts);
    expect(changes?.map((change) => change.fields.map(({ key }) => key))).toEqual([
      ["name"],
      ["price", "mill"],
    ]);

    expect(await importInto("flour", workbook)).toMatchObject(counts);
    expect(await allValues("flour")).toEqual([
      { ...rye, name: "Dark rye", price: "2.75" },
      { ...spelt, price: "5.00", mill: expect.objectContaining({ id: south }) },
      wheat,
      expect.objectContaining({ name: "Oat", price: null }),
    ]);
  },
);
