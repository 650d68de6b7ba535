import { USER_MODEL_ID } from "../../models/definitions";
import type { Members } from "./members";
import { BOOLEAN, COALESCE, TEXT } from "../functions/conversions";
import {
  apply,
  type Expression,
  literal,
  member,
  modelsOf,
  narrow,
  root,
  type StampName,
  type ValueType,
} from "../expression";

export const systemFieldNames = [
  "_id",
  "_model",
  "_title",
  "_draft",
  "_created_at",
  "_updated_at",
  "_created_by",
  "_updated_by",
];

/** The first value that is not empty. Each is for a different model, so at most one has a value. */
export function whichever(readings: Expression[], type?: ValueType): Expression | undefined {
  const [first] = readings;
  return first && (readings.length === 1 ? first : apply(COALESCE, readings, type ?? first.type));
}

function ofOneModel({ catalog }: Members, of: Expression, name: string): Expression | undefined {
  const [model] = modelsOf(of.type);
  const stamp = (stampName: StampName, type: ValueType, record = of): Expression =>
    member({ node: "stamp", of: record, name: stampName }, type);
  if (!model) return undefined;
  switch (name) {
    case "_model": {
      const family = catalog.family(model);
      // Keys hold only letters, digits and underscores, so they are safe in SQL.
      const cases = family.map(({ id, key }) => `WHEN ${id} THEN '${key}'`);
      const subtype = stamp("_subtype", { kind: "integer" }, root("subject", model));
      const body =
        family.length === 1
          ? literal(model.key, TEXT)
          : apply(`(CASE $1 ${cases.join(" ")} END)`, [subtype], TEXT);
      return member({ node: "inline", of, body, subtypeOf: model }, TEXT);
    }
    case "_draft":
      return stamp(name, BOOLEAN);
    case "_created_at":
    case "_updated_at":
      return stamp(name, { kind: "datetime" });
    case "_created_by":
    case "_updated_by":
      return stamp(name, { kind: "reference", model: catalog.modelById(USER_MODEL_ID) });
    default:
      return undefined;
  }
}

/** A system field of the record `of`, or undefined if there is none of that name. */
export function systemField(members: Members, of: Expression, name: string): Expression | undefined {
  if (name === "_id") return { ...of, type: { ...of.type, kind: "id", source: undefined } };
  if (name === "_title") return members.title(of);
  return whichever(modelsOf(of.type).flatMap((model) => ofOneModel(members, narrow(of, model), name) ?? []));
}
