import type { Grant } from "../models/roles";

/** Some of a model's records: all or none, those that a grant covers, or a combination of such. */
export type Scope = boolean | Grant | { every: Scope[] } | { some: Scope[] };

/** The grants that cover one record. */
export type Cover = ReadonlySet<Grant>;

export function grantsIn(scope: Scope): Grant[] {
  if (typeof scope === "boolean") return [];
  if ("every" in scope) return scope.every.flatMap(grantsIn);
  return "some" in scope ? scope.some.flatMap(grantsIn) : [scope];
}

function combined(scopes: Scope[], neutral: boolean, combine: (parts: Scope[]) => Scope): Scope {
  const parts = [...new Set(scopes)].filter((scope) => scope !== neutral);
  if (parts.includes(!neutral)) return !neutral;
  return parts.length > 1 ? combine(parts) : (parts[0] ?? neutral);
}

export function inEvery(scopes: Scope[]): Scope {
  return combined(scopes, true, (every) => ({ every }));
}

export function inSome(scopes: Scope[]): Scope {
  return combined(scopes, false, (some) => ({ some }));
}

export function isWithin(scope: Scope, cover: Cover): boolean {
  if (typeof scope === "boolean") return scope;
  const holds = (part: Scope): boolean => isWithin(part, cover);
  return "every" in scope
    ? scope.every.every(holds)
    : "some" in scope
      ? scope.some.some(holds)
      : cover.has(scope);
}
