import { isPlainObject } from "../../json";
import { isKeyed } from "../keys/walk";
import { isMergedInParts } from "../undo/three-way-merge";

const isEmpty = (value: unknown): boolean =>
  value === undefined || (Array.isArray(value) && value.length === 0);

/** A field's type can be changed but not cleared, and a default is a value, however much it looks like a list of entries. */
function leftIn(name: string, has: unknown, given: unknown, path: string): string[] {
  if (isEmpty(has) || name === "type" || name === "customType") return [];
  if (name !== "default" && Array.isArray(has) && has.every(isKeyed)) {
    const entries = new Map(
      [given ?? []]
        .flat()
        .filter(isKeyed)
        .map((entry) => [entry.key, entry]),
    );
    return has.flatMap((item) => {
      const [entry, at] = [entries.get(item.key), `${path}.${item.key}`];
      return entry ? leftOf(item, entry, at) : at;
    });
  }
  if (given === undefined) return [path];
  return isMergedInParts(name) && isPlainObject(has) && isPlainObject(given) ? leftOf(has, given, path) : [];
}

/** The paths of what an export has and a blueprint lacks. Of a model that it lacks, only the model is named. */
export function leftOf(exported: object, blueprint: Record<string, unknown>, path = ""): string[] {
  return Object.entries(exported).flatMap(([name, has]) =>
    leftIn(name, has, blueprint[name], path ? `${path}.${name}` : name),
  );
}
