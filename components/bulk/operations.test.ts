import { expect, it } from "vitest";
import { rightsOf } from "@/lib/access/rights";
import { changeInBulk } from "@/lib/records/bulk";
import { viewModel } from "@/lib/records/describe/model-view";
import { getCatalog } from "@/lib/schema/apply";
import { add } from "@/testing/grants";
import { admin, define, english, read, useSite } from "@/testing/site";
import { adjustmentFormula } from "./operations";

useSite();

it("raises money by a percentage in whole cents, and leaves finer prices and other numbers exact", async () => {
  const settings = {
    euros: { currency: "EUR" },
    yen: { currency: "JPY" },
    own: { currencyFormula: "code" },
    fine: { currency: "EUR" },
    kilos: {},
    blank: { currency: "EUR" },
  };
  const decimals = Object.entries(settings).map(([key, rest]) => ({ key, type: "decimal", ...rest }));
  await define({ key: "part", fields: [{ key: "code", type: "text" }, ...decimals] });
  const before = { code: "PLN", euros: "12.5", yen: "101", own: "10.10", fine: "0.004", kilos: "12.5" };
  const id = await add("part", before);
  const catalog = await getCatalog(admin);
  const [, ...fields] = viewModel(rightsOf({ catalog, actor: admin }), catalog.model("part"), english).fields;
  const formulas = Object.fromEntries(
    fields.map((field) => [field.key, adjustmentFormula(field, "increaseByPercent", "0.05")]),
  );
  await changeInBulk(admin, "part", { action: "update", ids: [id], formulas });
  const { euros, yen, own, fine, kilos, blank } = await read("part", id);
  expect([euros, yen, own, fine, kilos].map(Number)).toEqual([13.13, 106, 10.61, 0.0042, 13.125]);
  expect(blank).toBeNull();
});
