import type { FieldView } from "@/lib/records/describe/field-view";
import { endOf, type Path } from "./condition";
import type { Row } from "./edits";
import { fits, namesAfter, type Scope, variablesOf } from "./scope";

/** Conditions that the models themselves suggest. */

export type Suggestion = Row & { against: Path };

const referencesAfter = (scope: Scope, step?: FieldView): FieldView[] =>
  namesAfter(scope, step).fields.filter(({ valueType }) => valueType === "reference");

const onward = (scope: Scope, path: Path): Path[] =>
  referencesAfter(scope, endOf(path)).map((step): Path => [...path, step]);

const compared = (subject: Path, operator: "is" | "isNot", against: Path): Suggestion => ({
  kind: "comparison",
  subject,
  operator,
  against,
});

/**
 * Suggests ways to narrow the choices of the reference `fieldKey`. For example, a project's contact can be limited to
 * the contacts of its customer, and an exam's prerequisite to the other exams of its course.
 */
export function narrowings(scope: Scope, fieldKey: string): Suggestion[] {
  const record = variablesOf(scope).find(({ key }) => key === "$record");
  const self = scope.vocabulary(scope.subject)?.self;
  if (!record || !self) return [];
  const own = onward(scope, [record]).filter((path) => endOf(path).key !== fieldKey);
  const near: Path[] = [[record], ...own];
  const far = own.flatMap((path) => onward(scope, path));
  // A row starts one step further away, at the record that owns it.
  const fromOwner = far
    .filter(([, first]) => first?.settings.onDelete === "cascade")
    .flatMap((path) => onward(scope, path));
  const fitting = (field: FieldView, paths: Path[]): Path[] =>
    paths.filter((path) => fits(scope, field, endOf(path)));
  const shared = referencesAfter(scope).flatMap((field) => {
    const nearest = [near, far, fromOwner]
      .map((paths) => fitting(field, paths))
      .find(({ length }) => length > 0);
    return (nearest ?? []).map((path) => compared([field], "is", path));
  });
  return [...shared, ...fitting(self, near).map((path) => compared([self], "isNot", path))];
}

/** Ways to tie a record to whoever is signed in. */
export function userMatches(scope: Scope): Suggestion[] {
  const user = variablesOf(scope).find(({ key }) => key === "$user");
  const names = scope.vocabulary(scope.subject);
  if (!user || !names) return [];
  const theirs: Path[] = [[user], ...onward(scope, [user])];
  const author = names.system.filter(({ key }) => key === "_created_by");
  const own = referencesAfter(scope).map((field): Path => [field]);
  const far = own.flatMap((path) => onward(scope, path));
  const matches = theirs.flatMap((against) => {
    const fitting = (paths: Path[]): Path[] =>
      paths.filter((path) => fits(scope, endOf(path), endOf(against)));
    const near = fitting([[names.self], ...own]);
    return (near.length > 0 ? near : fitting(far)).map((path) => compared(path, "is", against));
  });
  return [...matches, ...author.map((field) => compared([field], "is", [user]))];
}
