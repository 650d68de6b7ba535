import { beforeAll, describe, expect, it } from "vitest";
import { faults } from "../../../testing/archives";
import { add, edits, outcome, userWith } from "../../../testing/grants";
import {
  admin,
  change,
  create,
  define,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../../testing/site";
import { exported } from "../../../testing/tables";
import { badCells, importInto } from "../../../testing/transfer";
import { changeInBulk } from "../bulk";
import { undoBulk } from "../bulk/undo";
import { previewRecord } from "../forms/form-state";

useSite();

const name = { key: "name", type: "text" };
const status = { key: "status", type: "choice", options: [{ key: "open" }, { key: "paid" }] };
const check = (formula: string, key = "rule") => ({ key, type: "check", formula });

describe("a check with $old", () => {
  it("binds every edit, and no create, restore or existing record", async () => {
    await define({ key: "bill", drafts: true, fields: [name, status, { key: "round", type: "integer" }] });
    const id = await add("bill", { name: "B1", status: "paid", round: 1 });
    await define({
      key: "bill",
      rules: [check("$old.status != 'paid' or status = 'paid'"), check("round > $old.round", "next")],
    });
    expect(await faults()).toEqual([]);
    await create("bill", { status: "open", round: 1 });
    await remove("bill", id);
    await restore("bill", id);
    await update("bill", id, { round: 1 });

    expect(await outcome(update("bill", id, { name: "x" }))).toBe("422 round: check_failed");
    const values = { status: "open", round: 2 };
    expect(await refused(update("bill", id, values))).toMatchObject({
      summary: ["status: check_failed"],
      message: "This must be true: Before this edit → Status ≠ Paid or Status = Paid",
    });
    expect(await outcome(change("bill", { id, values, draft: true }))).toBe("422 status: check_failed");
    expect((await refused(changeInBulk(admin, "bill", { action: "update", ids: [id], values }))).path).toBe(
      "status",
    );
    const file = "name,status,round\nB1,open,2\nB2,open,0";
    expect(await badCells(importInto("bill", file, { match: ["name"], dryRun: true }))).toEqual([
      "B2 status: check_failed",
    ]);
  });

  it("follows renames, and is refused outside a check", async () => {
    const options = [{ key: "settled", renamedFrom: "paid" }];
    await define({ key: "bill", fields: [{ key: "state", renamedFrom: "status", options }] });
    expect((await exported("bill")).rules[0].formula).toBe('$old.state != "settled" or state = "settled"');
    const computed = { key: "was", type: "computed", formula: "$old.round" };
    expect((await refused(define({ key: "bill", fields: [computed] }))).code).toBe("formula_old_not_allowed");
  });

  it("follows references, and compares totals however a line is written", async () => {
    await define(
      { key: "tier", fields: [{ key: "rank", type: "integer" }] },
      {
        key: "deal",
        fields: [
          status,
          { key: "tier", type: "reference", to: "tier" },
          { key: "total", type: "computed", formula: "sum(items, price)" },
        ],
        rules: [
          check("tier.rank >= $old.tier.rank"),
          check("$old.status != 'paid' or total <= $old.total", "cap"),
        ],
      },
      {
        key: "item",
        fields: [
          { key: "deal", type: "reference", to: "deal", onDelete: "cascade", reverse: "items" },
          { key: "price", type: "integer" },
        ],
      },
    );
    const [low, high] = [await add("tier", { rank: 1 }), await add("tier", { rank: 2 })];
    const items = { create: [{ values: { price: 5 } }] };
    const { id } = await change("deal", { values: { tier: low, status: "paid" }, children: { items } });
    await update("deal", id, { tier: high });
    expect(await outcome(change("deal", { id, values: { tier: low }, children: { items: {} } }))).toBe(
      "422 tier: check_failed",
    );
    await update("tier", high, { rank: 0 });

    expect((await refused(change("deal", { id, children: { items } }))).code).toBe("check_failed");
    expect((await refused(create("item", { deal: id, price: 1 }))).code).toBe("breaks_others");
    await create("item", { deal: id, price: -1 });
    expect((await read("deal", id)).total).toBe(4);
  });
});

describe("readOnlyWhen", () => {
  const whenPaid = { readOnlyWhen: "status = 'paid'" };
  beforeAll(() =>
    define(
      { key: "label", fields: [name] },
      {
        key: "fee",
        fields: [
          name,
          status,
          { key: "amount", type: "integer", ...whenPaid },
          { key: "double", type: "computed", formula: "amount * 2", writes: { amount: "round($value / 2)" } },
          { key: "labels", type: "references", to: "label", reverse: "fees", ...whenPaid },
          { key: "saves", type: "integer", updateFormula: "coalesce(saves, 0) + 1", ...whenPaid },
          { key: "discount", type: "integer", default: 0, readOnlyWhen: "$user.name = 'Uma'" },
        ],
      },
    ),
  );

  it("is judged on the stored record, on every path", async () => {
    const [red, blue] = [await add("label", {}), await add("label", {})];
    const id = await add("fee", { name: "F1", amount: 1, labels: [red] });
    const bulk = await changeInBulk(admin, "fee", { action: "update", ids: [id], values: { amount: 2 } });
    await update("fee", id, { status: "paid" });
    for (const work of [
      () => update("fee", id, { amount: 3, status: "open" }),
      () => update("fee", id, { double: 8 }),
      () => changeInBulk(admin, "fee", { action: "update", ids: [id], values: { amount: 3 } }),
      () => undoBulk(admin, "fee", String(bulk.undo)),
      () => revert("fee", id, 1),
      () => importInto("fee", "name,amount\nF1,3", { match: ["name"] }),
    ]) {
      expect(await outcome(work())).toBe("422 amount: read_only");
    }
    for (const work of [
      () => update("fee", id, { labels: [red, blue] }),
      () => update("fee", id, { labels: [] }),
      () => update("label", blue, { fees: [id] }),
      () => update("label", red, { fees: [] }),
    ]) {
      expect(await outcome(work())).toBe("422 labels: read_only");
    }
    expect((await update("fee", id, { amount: 2, labels: [red], name: "F2" })).values.saves).toBe(4);
    expect(
      (await previewRecord(admin, "fee", { id, values: { status: "open" } })).fields.amount.readOnly,
    ).toBe(true);
  });

  it("lets the save that makes it true change the field, and binds a new record only by who saves it", async () => {
    const id = await add("fee", { amount: 1 });
    const preview = await previewRecord(admin, "fee", { id, values: { status: "paid" } });
    expect(preview.fields.amount.readOnly).toBeUndefined();
    await update("fee", id, { status: "paid", amount: 2 });
    await create("fee", { status: "paid", amount: 9, discount: 5, labels: [await add("label", {})] });

    const uma = await userWith([edits("fee")]);
    expect(await outcome(uma.create("fee", { discount: 5 }))).toBe("422 discount: read_only");
    await uma.create("fee", { discount: 0 });
    expect((await previewRecord(uma.actor, "fee", { values: {} })).fields.discount.readOnly).toBe(true);
  });
});
