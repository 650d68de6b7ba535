import { expect, it } from "vitest";
import { admin, define, defineFields, polish, refused, useSite } from "../../../testing/site";
import { database } from "../../db/client";
import { saveDefinitions } from "../../store/definitions";
import { getCatalog, undoChange } from "../apply";

useSite();

const text = (key: string, more: object = {}) => ({ key, type: "text", ...more });
const stuck = { required: true, readOnly: true };

it("refuses a field that is required and read-only, unless something fills it", async () => {
  expect(await refused(defineFields("ticket", text("code", stuck)))).toMatchObject({
    path: "models.ticket.fields.code.readOnly",
    message: expect.stringContaining("Code is required and read-only but has no default"),
  });
  await defineFields(
    "ticket",
    text("name", { required: true }),
    text("code", { ...stuck, default: "x" }),
    text("copy", { ...stuck, defaultFormula: "name" }),
    { key: "slug", type: "slug", from: "name", ...stuck },
  );
  expect((await refused(defineFields("ticket", { key: "code", default: null }))).code).toBe("never_filled");
  const bug = { key: "bug", extends: "ticket", fields: [{ key: "name", readOnly: true }] };
  expect((await refused(define(bug))).path).toBe("models.bug.fields.name.readOnly");
  await define(
    { key: "unit", abstract: true, fields: [text("symbol", stuck)] },
    { key: "inch", extends: "unit", fields: [{ key: "symbol", default: "in" }] },
  );
});

it("refuses two fields or options with one label, in any language", async () => {
  await defineFields("place", text("zip"), text("town", { label: { en: "Town", de: "Ort" } }));
  for (const label of ["ZIP ", { en: "Site", de: "Ort" }]) {
    expect((await refused(defineFields("place", text("other", { label })))).summary).toEqual([
      "models.place.fields.other.label: label_taken",
    ]);
  }
  expect((await refused(defineFields("place", { key: "zip", label: "Town" }))).path).toBe(
    "models.place.fields.zip.label",
  );
  const shop = { key: "shop", extends: "place", fields: [text("code", { label: "Zip" })] };
  expect((await refused(define(shop))).message).toContain("Shop already has a field labelled “Zip”");
  const options = [{ key: "open" }, { key: "new", label: "Open" }];
  expect((await refused(defineFields("place", { key: "state", type: "choice", options }))).code).toBe(
    "option_label_taken",
  );
});

it("goes on changing a site that has such definitions already", async () => {
  await defineFields("old", text("a"), text("b"));
  const { definitions, version } = await getCatalog(admin);
  const stored = structuredClone(definitions);
  for (const field of stored.models.at(-1)!.fields) Object.assign(field, stuck, { label: "Same" });
  await saveDefinitions(database(), version + 1, stored, { steps: [], userId: null });

  await defineFields("old", { key: "first", renamedFrom: "a", help: "Still here" }, text("c"));
  await undoChange(admin, (await defineFields("old", { key: "b", remove: true })).change!);
  expect((await refused(defineFields("old", { key: "c", label: "Same" }))).code).toBe("label_taken");
});

it("names by their labels what cannot be removed, and what uses it", async () => {
  await define({
    key: "task",
    label: { en: "Job", pl: "Zadanie" },
    title: "text(rate)",
    fields: [
      { key: "rate", type: "integer", label: { en: "Hourly rate", pl: "Stawka" } },
      { key: "cost", type: "computed", formula: "rate * 8", label: "Daily cost" },
    ],
  });
  const removal = () => defineFields("task", { key: "rate", remove: true });
  expect((await refused(removal())).problems.map(({ message }) => message)).toEqual([
    "“Job › Hourly rate” cannot be removed, because it is used by the record title of Job.",
    "“Job › Hourly rate” cannot be removed, because it is used by the field Job › Daily cost.",
  ]);
  expect((await refused(removal(), polish)).message).toContain("Zadanie › Stawka");
});
