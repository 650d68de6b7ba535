import { describe, expect, it } from "vitest";
import { defineInvoices } from "../../../testing/invoices";
import { admin, define, refused, useSite } from "../../../testing/site";
import { exported } from "../../../testing/tables";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";

useSite();

const lockOf = async () => (await exported("invoice")).lock;

describe("a model's lock", () => {
  it("is exported as it was given, and merges property by property", async () => {
    await defineInvoices();
    expect((await applyBlueprint(admin, toBlueprint(await getCatalog(admin)))).steps).toEqual([]);
    const { steps } = await define({ key: "invoice", lock: { message: { pl: null, de: "Gesperrt." } } });
    expect(steps).toMatchObject([{ action: "changeModel", properties: ["lock"] }]);
    expect(await lockOf()).toEqual({
      when: 'status in ["issued", "paid"]',
      except: ["status", "memo", "payments", "flags"],
      message: { en: "An issued invoice cannot change.", de: "Gesperrt." },
    });
  });

  it("follows renames, drops a removed exception, and keeps what its condition reads", async () => {
    const options = [{ key: "sent", renamedFrom: "issued" }];
    await define(
      {
        key: "invoice",
        fields: [
          { key: "state", renamedFrom: "status", options },
          { key: "memo", remove: true },
        ],
      },
      { key: "payment", fields: [{ key: "invoice", reverse: "receipts" }] },
    );
    expect(await lockOf()).toMatchObject({
      when: 'state in ["sent", "paid"]',
      except: ["state", "receipts", "flags"],
    });
    expect(
      (await refused(define({ key: "invoice", fields: [{ key: "state", remove: true }] }))).message,
    ).toBe("“Invoice › State” cannot be removed, because it is used by the lock of Invoice.");
  });

  it.each([
    ["tag", { message: "No" }, "when: setting_missing"],
    ["tag", { when: "name" }, "when: formula_wrong_result"],
    ["tag", { when: "$user != null" }, "when: formula_user_not_allowed"],
    ["tag", { when: "true", except: ["nme"] }, "except: unknown_field"],
    ["tag", { when: "true", unless: [] }, "unless: unknown_property"],
  ])("of %s is refused as %j", async (key, lock, problem) => {
    expect((await refused(define({ key, lock }))).summary).toEqual([`models.${key}.lock.${problem}`]);
  });

  it("is removed by null, and an undo keeps a translation that was added since", async () => {
    const { change } = await define({ key: "invoice", lock: { except: [] } });
    await define({ key: "invoice", lock: { message: { fr: "Verrouillée." } } });
    await undoChange(admin, change!);
    expect(await lockOf()).toMatchObject({
      except: ["state", "receipts", "flags"],
      message: { fr: "Verrouillée." },
    });
    await define({ key: "invoice", lock: null });
    expect(await lockOf()).toBeUndefined();
  });
});
