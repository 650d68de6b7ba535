import { expect, it } from "vitest";
import { patchTexts, listTexts } from "../../../components/labels/texts";
import { planned } from "../../../testing/blueprints";
import { text, to } from "../../../testing/grants";
import { admin, define, useSite } from "../../../testing/site";
import { getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";
import { planChange } from "../plan";

useSite();

const slip = {
  key: "slip",
  name: "{{ code }}",
  blocks: [
    { text: { en: "Bill {{code}}", pl: "Rachunek {{code}}" }, if: 'state = "open"' },
    { table: "rows[name != $record.code]", columns: [{ label: "Name", value: "name" }], sort: "name" },
    { footer: [{ sideBySide: [[{ values: [{ value: "code" }] }], [{ text: "{{$page}}" }]] }] },
  ],
};
const models = [
  {
    key: "bill",
    fields: [text("code"), { key: "state", type: "choice", options: [{ key: "open" }] }],
    documents: [slip],
  },
  { key: "row", fields: [text("name"), to("bill", { reverse: "rows" })] },
];
const site = planned({ format: 1, models });
const documentsIn = (catalog: typeof site) =>
  toBlueprint(catalog).models.find(({ key }) => key === "bill")?.documents;
const plan = (bill: object) => planChange(site, { format: 1, models: [{ key: "bill", ...bill }] }, "en");

it("exports a document as it was written, which applies with no change", () => {
  expect(documentsIn(site)).toEqual([slip]);
  expect(planChange(site, toBlueprint(site), "en").steps).toEqual([]);
  expect(documentsIn(plan({ documents: [{ key: "slip", label: "Slip" }] }).after)).toEqual([
    { ...slip, label: "Slip" },
  ]);
});

it.each([[undefined], [[slip]]])(
  "follows renames, also where the blueprint repeats the old text: %#",
  (documents) => {
    const fields = [
      { key: "number", renamedFrom: "code" },
      { key: "state", options: [{ key: "due", renamedFrom: "open" }] },
    ];
    const { after, problems } = plan({ fields, documents });
    expect(problems).toEqual([]);
    expect(JSON.stringify(documentsIn(after)?.[0]?.blocks[0])).toContain("Rachunek {{number}}");
    expect(documentsIn(after)).toEqual([
      JSON.parse(JSON.stringify(slip).replaceAll("code", "number").replace("open", "due")),
    ]);
  },
);

it.each([
  [{ text: "ab {{cde}}" }, "text formula_unknown_name 5"],
  [{ text: { pl: "a {{code" } }, "text.pl template_unclosed 2"],
  [{ text: "{{$page}}" }, "text formula_unknown_name 2"],
  [{ text: "a", if: "code" }, "if formula_wrong_result 0"],
  [{ table: "code", columns: ["name"] }, "table formula_not_set 0"],
  [{ table: "rows", columns: ["code"] }, "columns.0.value formula_unknown_name 0"],
  [{ table: "rows", columns: [{ value: "name", total: true }] }, "columns.0.value column_not_amount 0"],
  [{ table: "rows" }, "columns block_without_values"],
  [{ picture: "code" }, "picture picture_not_file 0"],
  [{ text: "a", colour: "red" }, "colour unknown_property"],
  [{ header: [{ table: "rows", columns: ["name"] }] }, "header.0 expected_block"],
])("refuses %j at its place", (block, expected) => {
  const { problems } = plan({ documents: [{ key: "slip", blocks: [block] }] });
  expect(problems.map(({ path, code, position = "" }) => `${path} ${code} ${position}`.trim())).toEqual([
    `models.bill.documents.slip.blocks.0.${expected}`,
  ]);
});

it("keeps what it uses from being removed, and keeps `default` for itself", () => {
  expect(plan({ fields: [{ key: "code", remove: true }] }).problems).toMatchObject([
    { code: "in_use", params: { kind: "document" } },
  ]);
  expect(plan({ documents: [{ key: "default" }] }).problems).toMatchObject([{ code: "key_taken" }]);
});

it("has its texts among the labels", () => {
  const blueprint = toBlueprint(site);
  const ids = listTexts(blueprint, "en").flatMap(({ id }) => id.split("documents.slip.")[1] ?? []);
  expect(ids).toEqual(["label", "blocks.0.text", "blocks.1.columns.0.label"]);
  const edits = new Map([["models.bill.documents.slip.blocks.1.columns.0.label", { pl: "Nazwa" }]]);
  expect(
    documentsIn(planChange(site, patchTexts(blueprint, "en", edits), "en").after)?.[0]?.blocks,
  ).toMatchObject([slip.blocks[0], { columns: [{ label: { en: "Name", pl: "Nazwa" } }] }, slip.blocks[2]]);
});

it("is undone, also after a rename", async () => {
  await define(...models);
  const { change } = await define({ key: "bill", documents: [{ key: "slip", blocks: [{ text: "New" }] }] });
  await define({ key: "row", fields: [{ key: "title", renamedFrom: "name" }] });
  await undoChange(admin, change!);
  expect(documentsIn(await getCatalog(admin))?.[0]?.blocks).toEqual(
    JSON.parse(JSON.stringify(slip.blocks).replaceAll("name", "title")),
  );
});
