import { z } from "zod";
import { type FieldTypeName, fieldTypeNames, fieldTypes } from "../fields";
import { optionColors } from "../fields/choice";
import { icons } from "../models/icons";
import { KEY_PATTERN } from "../models/keys";
import { LAYOUT_SETTINGS, layoutTypes } from "../models/layouts";
import { BLUEPRINT_FORMAT } from "../schema/blueprint";
import { ACTION, inputTypeNames, NOT_FOR_INPUTS } from "../schema/kinds/actions";
import { AUTOMATION } from "../schema/kinds/automations";
import { DOCUMENT } from "../schema/kinds/documents";
import { HOME_ITEM } from "../schema/kinds/role-home";
import { GRANT, ROLE } from "../schema/kinds/roles";
import { RULES } from "../schema/kinds/rules";
import { VIEW } from "../schema/kinds/views";
import { MODEL } from "../schema/merge";
import { BLOCKS, COLUMN, templateProperty, VALUE } from "../schema/merge/blocks";
import { FIELD, OPTION } from "../schema/merge/field";
import { FORM, INLINE, LIST, SECTION } from "../schema/merge/layout";
import { entryProperties, expects, type Property, settingProperty } from "../schema/merge/properties";
import { LOCK } from "../schema/merge/record-lock";
import { CHART } from "../schema/merge/view-chart";
import { TABLE } from "../schema/merge/table";
import { codeOutline } from "../site-code";
import { stepTypes } from "../workflows/steps";
import {
  among,
  anyOf,
  componentsOf,
  exactly,
  integer,
  listOf,
  mapOf,
  moment,
  named,
  nullable,
  object,
  type Schema,
  SCHEMAS,
  string,
  strings,
} from "./schema";

/**
 * The shape of a blueprint, for the OpenAPI document and for editors. It is made from the tables of properties by which
 * blueprints are read, so this file only says how those tables nest.
 */

type Table = Record<string, Property>;
type Shapes = Record<string, Schema>;

export const text = named("Text", () => anyOf([string, mapOf(nullable(string))]));

/** Those that are checked by code, which zod cannot describe. */
const DESCRIBED = new Map<Property, Schema>([
  [expects.text, text],
  [templateProperty, text],
  [expects.object, { type: "object" }],
  [expects.key, { ...string, pattern: KEY_PATTERN.source }],
  [expects.color, { ...string, examples: [...optionColors] }],
]);

function shapeOf(property: Property): Schema {
  const derive = (): Schema => {
    const derived = z.toJSONSchema(property.schema, { io: "input", unrepresentable: "any" });
    delete derived.$schema;
    return { ...derived } as Schema;
  };
  return DESCRIBED.get(property) ?? derive();
}

/** Any property but a required one may be left out, or be null to clear it. `nested` has the shapes of lists and objects. */
function objectOf(table: Table, nested: Shapes = {}, required: string[] = []): Schema {
  const properties = Object.entries(table).map(([name, property]) => {
    const shape = nested[name] ?? shapeOf(property);
    return required.includes(name) ? [name, shape] : [`${name}?`, nullable(shape)];
  });
  return exactly(Object.fromEntries(properties));
}

/** An item of a keyed list. */
function entryOf(table: Table, nested: Shapes = {}, required: string[] = [], key = expects.key): Schema {
  return objectOf({ key, ...entryProperties(key), ...table }, nested, ["key", ...required]);
}

const option = named("OptionBlueprint", () => entryOf(OPTION, {}, [], expects.optionKey));

function settingsOf(type: FieldTypeName): Table {
  const settings = Object.entries(fieldTypes[type].settings);
  return Object.fromEntries(settings.map(([name, setting]) => [name, settingProperty(setting)]));
}

function withCustomTypes(bases: string[]): string[] {
  return [...bases, ...codeOutline().types.flatMap(({ key, base }) => (bases.includes(base) ? key : []))];
}

/** One alternative for each set of settings, and one for an entry that changes a field and does not repeat its type. */
function fieldOf(types: FieldTypeName[], without: string[] = []): Schema {
  const kept = (table: Table): Table =>
    Object.fromEntries(Object.entries(table).filter(([name]) => !without.includes(name)));
  const alike = new Map<string, FieldTypeName[]>();
  for (const type of types) {
    const settings = JSON.stringify(fieldTypes[type].settings);
    alike.set(settings, [...(alike.get(settings) ?? []), type]);
  }
  const options = listOf(option);
  const typed = [...alike.values()].map((group) =>
    entryOf(
      kept(Object.assign({}, FIELD, ...group.map(settingsOf))),
      { type: among(withCustomTypes(group)), options },
      ["type"],
    ),
  );
  const anySetting = types
    .flatMap((type) => Object.keys(settingsOf(type)))
    .map((name) => [name, expects.anything]);
  const untyped = Object.entries({ ...Object.fromEntries(anySetting), ...FIELD }).filter(
    ([name]) => name !== "type",
  );
  return anyOf([...typed, entryOf(kept(Object.fromEntries(untyped) as Table), { options })]);
}

const field = named("FieldBlueprint", () => fieldOf(fieldTypeNames()));
const input = named("InputBlueprint", () => fieldOf(inputTypeNames(), NOT_FOR_INPUTS));

const rule = named("RuleBlueprint", () =>
  anyOf(Object.entries(RULES).map(([type, table]) => entryOf(table, { type: among([type]) }))),
);

const layout = named("ViewLayout", () =>
  anyOf(
    layoutTypes.map((type) => {
      const settings = LAYOUT_SETTINGS[type];
      const table = Object.fromEntries(settings.map(({ name }) => [name, expects.string]));
      const required = settings.flatMap(({ name, isOptional }) => (isOptional ? [] : name));
      return objectOf({ type: expects.string, ...table }, { type: among([type]) }, ["type", ...required]);
    }),
  ),
);

const view = named("ViewBlueprint", () => entryOf(VIEW, { chart: objectOf(CHART), layout }));

const formulas = mapOf(string);

/** The properties of steps that are not plain strings. */
const IN_STEPS: Shapes = {
  set: formulas,
  values: formulas,
  children: mapOf(exactly({ "from?": nullable(string), "values?": nullable(formulas) })),
  subject: text,
  text,
  attach: strings,
};

const step = named("StepBlueprint", () =>
  anyOf(
    Object.entries(stepTypes).map(([type, { properties }]) => {
      const table = Object.fromEntries([type, ...properties, "if"].map((name) => [name, expects.string]));
      return objectOf(table, IN_STEPS, [type]);
    }),
  ),
);

const action = named("ActionBlueprint", () => entryOf(ACTION, { ask: listOf(input), steps: listOf(step) }));
const automation = named("AutomationBlueprint", () => entryOf(AUTOMATION, { steps: listOf(step) }));

const block: Schema = named("BlockBlueprint", () => {
  const blocks = listOf(block);
  const nested = {
    columns: listOf(anyOf([string, objectOf(COLUMN, {}, ["value"])])),
    values: listOf(anyOf([string, objectOf(VALUE, {}, ["value"])])),
    sideBySide: listOf(anyOf([block, blocks])),
    header: blocks,
    footer: blocks,
  };
  return anyOf(
    Object.entries(BLOCKS).map(([type, table]) => objectOf({ ...table, if: expects.string }, nested, [type])),
  );
});

const document = named("DocumentBlueprint", () => entryOf(DOCUMENT, { blocks: listOf(block) }));

/** Tables have no entries for the keyed lists, which are found among the kinds. */
function withLists(table: Table, lists: Shapes, nested: Shapes): Schema {
  const names = Object.keys(lists);
  return entryOf(
    { ...table, ...Object.fromEntries(names.map((name) => [name, expects.list])) },
    { ...nested, ...Object.fromEntries(Object.entries(lists).map(([name, item]) => [name, listOf(item)])) },
  );
}

const model = named("ModelBlueprint", () =>
  withLists(
    MODEL,
    {
      fields: field,
      rules: rule,
      views: view,
      actions: action,
      automations: automation,
      documents: document,
    },
    {
      icon: { ...string, examples: icons.map(({ name }) => name) },
      list: objectOf(LIST),
      form: objectOf(FORM, {
        sections: listOf(objectOf(SECTION)),
        inlines: listOf(anyOf([string, objectOf(INLINE, {}, ["relation"])])),
      }),
      lock: objectOf(LOCK),
      table: objectOf(TABLE),
    },
  ),
);

const role = named("RoleBlueprint", () =>
  entryOf(ROLE, {
    grants: listOf(objectOf(GRANT, {}, ["model"])),
    home: listOf(objectOf(HOME_ITEM, {}, ["model", "view"])),
  }),
);

const wholeBlueprint = (): Schema =>
  exactly({
    "$schema?": string,
    "format?": { ...integer, enum: [BLUEPRINT_FORMAT] },
    "models?": listOf(model),
    "roles?": listOf(role),
    "records?": listOf(
      object({ model: string, id: string, title: nullable(string), createdAt: nullable(moment) }),
    ),
  });

export const blueprint = named("Blueprint", wholeBlueprint);

/** A JSON Schema that stands by itself. */
export function blueprintJsonSchema(): object {
  const root = wholeBlueprint();
  const schema = {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "Fieldhouse blueprint",
    ...root,
    $defs: componentsOf(root),
  };
  return JSON.parse(JSON.stringify(schema).replaceAll(SCHEMAS, "#/$defs/"));
}
