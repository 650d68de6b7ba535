import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect, it } from "vitest";
import { exampleBlueprints } from "../../testing/blueprints";
import { allKinds } from "../schema/kinds";
import { PaperSite } from "../schema/promotion/promotion.fixtures";
import { blueprintJsonSchema } from "./blueprint";

const schema = blueprintJsonSchema();
const validate = addFormats(new Ajv({ allowUnionTypes: true })).compile(schema);
const faults = (blueprint: unknown) =>
  validate(blueprint) ? [] : validate.errors!.map(({ instancePath, params }) => [instancePath, params]);
const withModel = (model: object) => ({ models: [{ key: "order", ...model }] });

it.each(exampleBlueprints)("accepts %s, and its export", (_, example) => {
  expect(faults(example)).toEqual([]);
  const site = new PaperSite();
  site.attempt(example);
  expect(faults(site.export())).toEqual([]);
});

it("accepts a blueprint that names it, renames, removes and clears", () => {
  const fields = [
    { key: "a", renamedFrom: "b", maxLength: null, label: { de: null } },
    { key: "c", type: "choice", formerKeys: ["d"], keyGenerations: { c: 2 }, options: [{ key: "PG-13" }] },
    { key: "e", remove: true },
  ];
  const blueprint = { $schema: "./blueprint.schema.json", ...withModel({ fields, list: null }) };
  expect(faults(blueprint)).toEqual([]);
  expect(new PaperSite().attempt({ $schema: blueprint.$schema })).toEqual([]);
});

it.each([
  { lable: "Order" },
  { key: "Order" },
  { fields: [{ key: "a", type: "text", maxLenght: 3 }] },
  { fields: [{ key: "a", maxLenght: 3 }] },
  { fields: [{ key: "a", type: "text", scale: 2 }] },
  { fields: [{ key: "a", type: "txet" }] },
  { fields: [{ key: "a", type: "text", required: "yes" }] },
  { fields: [{ key: "a", type: "choice", options: [{ key: "x", colour: "red" }] }] },
  { list: { colums: [] } },
  { rules: [{ key: "r", type: "unique", formula: "true" }] },
  { views: [{ key: "v", layout: { type: "board", groupBy: "a" } }] },
  { actions: [{ key: "go", steps: [{ set: {}, iff: "true" }] }] },
  { documents: [{ key: "d", blocks: [{ header: [{ text: "x", algin: "end" }] }] }] },
])("refuses %j, as a site does", (model) => {
  expect(faults(withModel(model))).not.toEqual([]);
  expect(new PaperSite().attempt(withModel(model))).not.toEqual([]);
});

it("has every kind of definition, and leaves no list or object undescribed", () => {
  const { properties, $defs } = schema as Record<string, any>;
  const known = Object.keys({ ...properties, ...$defs.ModelBlueprint.properties });
  expect(known).toEqual(expect.arrayContaining(allKinds().map(({ list }) => list)));
  expect(JSON.stringify(schema).match(/"\w+":\{"type":\["array","null"\],"items":\{\}/g)).toBeNull();
  // This is how a property comes out that is only known to be an object.
  expect(JSON.stringify(schema).match(/"\w+":\{"type":\["object","null"\]\}/g)).toBeNull();
});
