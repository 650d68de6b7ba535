import { USER_MODEL_ID } from "../models/definitions";
import type { Members } from "./check";
import { BOOLEAN, TEXT } from "./conversions";
import { type Expression, literal, member, type StampName, type ValueType } from "./expression";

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

/** A system field of the record `of`, or undefined if there is none of that name. */
export function systemField(members: Members, of: Expression, name: string): Expression | undefined {
  const { model } = of.type;
  const stamp = (stampName: StampName, type: ValueType): Expression =>
    member({ node: "stamp", of, name: stampName }, type);
  switch (name) {
    case "_id":
      return { ...of, type: { kind: "id", model } };
    case "_model":
      return member({ node: "inline", of, body: literal(model?.key ?? null, TEXT) }, TEXT);
    case "_title":
      return members.title(of);
    case "_draft":
      return stamp(name, BOOLEAN);
    case "_created_at":
    case "_updated_at":
      return stamp(name, { kind: "datetime" });
    case "_created_by":
    case "_updated_by":
      return stamp(name, { kind: "reference", model: members.catalog.modelById(USER_MODEL_ID) });
    default:
      return undefined;
  }
}
