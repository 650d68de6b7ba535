import type { Kind } from "../../formula/expression";

const SEVERAL_VALUES: Kind[] = ["set", "list", "file", "json"];

/** Whether records can be found alike by a value of this kind. */
export function canCompare(kind: Kind): boolean {
  return !SEVERAL_VALUES.includes(kind);
}
