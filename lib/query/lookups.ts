import { type Expression, fieldOf, modelsOf, partsOf, root } from "../formula/expression";
import type { Catalog } from "../models/catalog";
import type { Field, Model } from "../models/definitions";
import type { Select } from "./select";

/** A value that is some record's own, and the references that lead to that record. */
export interface Lookup {
  path: Field[];
  model: Model;
  /** With that record as its subject. */
  value: Expression;
}

const isSubject = (record: Expression): boolean => record.node === "root" && record.root === "subject";

const isSelf = (record: Expression): boolean =>
  record.node === "narrow" ? isSelf(record.of) : isSubject(record);

/** Whether the value follows from the record's own row, with no other record and no clock. */
export function isOwn(catalog: Catalog, value: Expression): boolean {
  switch (value.node) {
    case "literal":
      return true;
    case "field":
      return isSelf(value.of) && !value.field.accountColumn;
    case "stamp":
      return isSelf(value.of);
    case "inline":
      return isSelf(value.of) && (isTotal(catalog, value) || isOwn(catalog, value.body));
    case "apply":
      return !/now\(\)|file_names/.test(value.fn.sql) && value.args.every((arg) => isOwn(catalog, arg));
    default:
      return isSelf(value);
  }
}

export function isTotal({ definitions }: Catalog, value: Expression): boolean {
  return (
    value.node === "inline" && value.field !== undefined && definitions.totals?.[value.field.id] !== undefined
  );
}

/** Undefined unless every step is a stored reference to one model of Fieldhouse's own. */
function pathTo(record: Expression): Field[] | undefined {
  if (isSubject(record)) return [];
  const isPlain = record.type.model !== undefined && !record.type.model.table;
  if (!isPlain || (record.node !== "field" && record.node !== "inline")) return undefined;
  const before = pathTo(record.of);
  const rest = record.node === "field" ? [record.field] : pathTo(record.body);
  return before && rest && [...before, ...rest];
}

function lookupFrom(model: Model, value: Expression, before: Field[]): Lookup {
  const own = { path: before, model, value };
  if (value.node !== "field" && value.node !== "inline" && value.node !== "stamp") return own;
  const [path, target] = [pathTo(value.of), value.of.type.model];
  if (!path || !target) return own;
  if (path.length > 0) {
    return lookupFrom(target, { ...value, of: root("subject", target) }, [...before, ...path]);
  }
  const further = value.node === "inline" ? lookupFrom(model, value.body, before) : own;
  return further.path.length > before.length ? further : own;
}

/** Where a value comes from. One that is no plain lookup is the model's own, and has no path. */
export function lookupOf(model: Model, value: Expression): Lookup {
  return model.table ? { path: [], model, value } : lookupFrom(model, value, []);
}

/** Whether a value can be read straight from the stored records that it passes through. */
export function isInPlainView({ rights, context }: Select, value: Expression): boolean {
  if (context.asOf || context.unsaved || context.withTrash) return false;
  return partsOf(value, { deep: true }).every(({ part }) => {
    if (!rights || part.node === "root") return true;
    const field = fieldOf(part);
    return (
      (!field || rights.showing(context.catalog.ownerOf(field), field) === true) &&
      modelsOf(part.type).every((model) => rights.rows("read", model) === true)
    );
  });
}
