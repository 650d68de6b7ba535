import { fieldTypes } from "../fields";
import type { ValueKind } from "../fields/field-type";
import { Formulas, unlessBroken } from "../formula/formulas";
import type { Catalog } from "../models/catalog";
import { type Field, isWritableType, type Model } from "../models/definitions";

/** The site's models as TypeScript, for `fieldhouse types`. */

const quote = (text: string): string => JSON.stringify(text);

const union = (members: string[]): string => [...new Set(members)].join(" | ") || "never";

const arrayOf = (item: string): string => (item.includes(" | ") ? `(${item})[]` : `${item}[]`);

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

function block(name: string, lines: string[]): string[] {
  return lines.length > 0 ? [`${name}: {`, ...indented(lines), "};"] : [`${name}: Record<never, never>;`];
}

const PLAIN: Partial<Record<ValueKind, string>> = {
  integer: "number",
  duration: "number",
  boolean: "boolean",
  json: "Json",
};

function plainType({ type, settings: { options } }: Field): string {
  const { kind } = fieldTypes[type];
  const text = options ? union(options.map(({ key }) => quote(key))) : "string";
  return kind === "list" ? arrayOf(text) : ((kind && PLAIN[kind]) ?? text);
}

function readType(catalog: Catalog, declared: Field): string {
  const field = unlessBroken(() => Formulas.of(catalog).asTyped(declared));
  if (!field) return "null";
  const targets = catalog.targetsOf(field).flatMap((target) => catalog.family(target));
  const link = `Link<${union(targets.map(({ key }) => quote(key)))}>`;
  if (field.type === "references") return `${link}[]`;
  const file = field.settings.multiple ? "FileLink[]" : "FileLink";
  const { kind } = fieldTypes[field.type];
  // Even a required value is empty in a draft, and in a record that is older than the rule.
  return `${kind === "reference" ? link : kind === "file" ? file : plainType(field)} | null`;
}

function inputType(catalog: Catalog, declared: Field): string {
  const field = unlessBroken(() => Formulas.of(catalog).asTyped(declared)) ?? declared;
  const { kind } = fieldTypes[field.type];
  if (field.type === "references") return "Id[] | { add?: Id[]; remove?: Id[] } | null";
  if (kind === "reference" || kind === "file") return `${field.settings.multiple ? "Id[]" : "Id"} | null`;
  return `${plainType(field)}${kind === "decimal" ? " | number" : ""} | null`;
}

/** An empty object type would take anything. */
function inputBlock(catalog: Catalog, name: string, fields: Field[]): string[] {
  const lines = fields.map((field) => `${field.key}?: ${inputType(catalog, field)};`);
  return lines.length > 0 ? block(name, lines) : [`${name}: Record<string, never>;`];
}

function modelLines(catalog: Catalog, model: Model): string[] {
  const written = model.fields.filter(
    (field) => (isWritableType(field) || field.writes) && !field.accountColumn,
  );
  const children = catalog.relationsOf(model).filter(({ link }) => !link);
  return block(model.key, [
    ...block(
      "values",
      model.fields.map((field) => `${field.key}: ${readType(catalog, field)};`),
    ),
    ...inputBlock(catalog, "input", written),
    ...block(
      "children",
      children.map(({ key, target }) => `${quote(key)}: ${quote(target.key)};`),
    ),
    ...block(
      "actions",
      catalog.actionsOf(model).flatMap(({ action }) => inputBlock(catalog, action.key, action.ask ?? [])),
    ),
  ]);
}

export function typingsOf(catalog: Catalog): string {
  const models = indented(indented(catalog.models.flatMap((model) => modelLines(catalog, model))));
  return [
    "// Written by `fieldhouse types`. Run that again when the models change.",
    'import "fieldhouse";',
    "",
    'declare module "fieldhouse" {',
    "  interface Models {",
    ...models,
    "  }",
    "}",
    "",
  ].join("\n");
}
