import { type Expression, fieldOf, modelsOf, partsOf, root } from "../formula/expression";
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
