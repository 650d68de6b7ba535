import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { english } from "@/testing/site";
import { allOf, type Condition, type Path } from "./condition";
import { catalog, scopeOf, treeOf } from "./conditions.fixtures";
import {
  BLANK,
  canCompare,
  operatorsOf,
  type Row,
  rowAbout,
  withAgainst,
  withOperator,
  withTyped,
} from "./edits";
import { readCondition } from "./read-condition";
import { parsed, readPath } from "./read-path";
import type { Scope } from "./scope";
import { narrowings, userMatches } from "./suggestions";
import { typesIn } from "./values/types";
import { narrowed, writeCondition, writePath } from "./write-condition";

const task = scopeOf("task");
const read = (formula: string, scope = task) => readCondition(formula, scope, "UTC");
const path = (text: string, scope = task) => readPath(text, parsed(text), scope) as Path;

/** As if the user had touched every row. */
function edited(condition: Condition): any {
  if (condition.kind === "group") return { ...condition, parts: condition.parts.map(edited) };
  if (condition.kind === "formula") return condition;
  return { ...condition, source: undefined, where: condition.where && edited(condition.where) };
}

const ROWS: [formula: string, rewritten?: string, scope?: Scope][] = [
  ["kind.billable", "kind.billable = true"],
  ["not kind.billable", "kind.billable = false"],
  ["kind.billable != true"],
  ['project.contact.customer.name = "Acme"'],
  ["state = 'open'", 'state in ["open"]'],
  ['name = ""', "name = null"],
  ["hours > -1.5"],
  ["hours <= points"],
  ["at < project.due"],
  ['at = "2026-03-10"'],
  ["points = 1234567890123456789"],
  ["project.customer = $user.customer"],
  ["_created_by = $user"],
  ['(kind = "7" or contains(ancestors(kind.parent), "7"))'],
  ['(_id = "7" or contains(ancestors(parent), "7"))', undefined, scopeOf("kind")],
  ["any(project.tasks[kind = $record.kind and hours > 1])"],
  ["not any(@task[kind = $record][points > 2])", undefined, scopeOf("kind")],
  ["course = $record.exam.course", undefined, scopeOf("exam", "prerequisite")],
  ["_id != $record.exam", undefined, scopeOf("exam", "prerequisite")],
];

const TEXTS = ["hours * 2 > 3", "1 < hours", "not (hours > 1 and points > 1)", "gone = 1", 'state = "lost"'];

describe("reading a formula", () => {
  it.each(ROWS.map(([formula, rewritten = formula, scope = task]) => ({ formula, rewritten, scope })))(
    "makes a row of $formula",
    ({ formula, rewritten, scope }) => {
      const condition = read(formula, scope);
      expect(condition.parts.map(({ kind }) => kind)).toEqual(["comparison"]);
      expect(writeCondition(condition)).toBe(formula);
      expect(writeCondition(edited(condition))).toBe(rewritten);
      expect(typesIn(catalog, scope)(rewritten)?.kind).toBe("boolean");
    },
  );

  it.each([...TEXTS, "hours >", "(("])("keeps %s as text", (text) => {
    expect(read(text).parts).toEqual([{ kind: "formula", text }]);
  });

  it("loses nothing, however rows and text are nested", () => {
    const leaves = [...ROWS.filter(([, , scope]) => !scope).map(([formula]) => formula), ...TEXTS];
    const { formula } = fc.letrec<{ formula: string }>((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(...leaves),
        fc
          .tuple(tie("formula"), fc.constantFrom(" and ", " or "), tie("formula"))
          .map((parts) => parts.join("")),
        tie("formula").map((inner) => `(${inner})`),
        tie("formula").map((inner) => `not (${inner})`),
      ),
    }));
    fc.assert(
      fc.property(formula, (text) => {
        const written = writeCondition(read(text));
        expect(treeOf(written)).toEqual(treeOf(text));
        expect(writeCondition(read(written))).toBe(written);
      }),
      { numRuns: 200 },
    );
  });
});

describe("a row", () => {
  const about = (text: string, scope = task) => rowAbout(path(text, scope), scope);

  it("that is unfinished makes a formula that cannot be saved, rather than a wider one", () => {
    for (const row of [BLANK, about("hours"), withTyped(about("hours"), "lots", english)]) {
      expect(parsed(writeCondition(allOf([...read("points > 1").parts, row])))).toBeUndefined();
    }
  });

  it("is compared only with what fits", () => {
    const others = ["points", "kind.rate", "took", "name", "project.due", "today()", "project.name", "state"];
    const fitting = (row: Row, paths = others) => paths.filter((other) => canCompare(task, row, path(other)));
    expect(fitting(about("hours"))).toEqual(["points", "kind.rate"]);
    expect(fitting(about("at"))).toEqual(["project.due", "today()"]);
    expect(fitting(about("name"))).toEqual(["project.name"]);
    expect(fitting(about("project.customer"), ["kind", "$user", "$user.customer"])).toEqual([
      "$user.customer",
    ]);
  });

  it("changes its operator with what it is compared with, and back", () => {
    const row = withAgainst(about("at"), path("project.due"));
    expect(writeCondition(row)).toBe("at = project.due");
    expect(operatorsOf(row)).not.toContain("within");
    const state = withAgainst(withOperator(about("state"), "noneOf"), path("$record.state"));
    expect(writeCondition(state)).toBe("state != $record.state");
    expect(withAgainst(state, undefined).operator).toBe("noneOf");
  });

  it("takes a day or a moment for a datetime, and a number of 19 digits", () => {
    const typed = (field: string, text: string) =>
      writeCondition(withTyped(withOperator(about(field), "is"), text, english));
    expect(typed("at", "2026-03-10")).toBe('at = "2026-03-10"');
    expect(typed("at", "2026-03-10 14:30")).toBe('at = "2026-03-10T14:30:00.000Z"');
    expect(typed("points", "9223372036854775807")).toBe("points = 9223372036854775807");
  });

  it("about a user or a choice starts with the likely other side", () => {
    expect(writeCondition(about("_created_by"))).toBe("_created_by = $user");
    expect(writeCondition(about("customer", scopeOf("contact", "project")))).toBe(
      "customer = $record.customer",
    );
  });
});

it("offers an unnamed reverse only where $record is the record at hand", () => {
  const unnamed = "@task[kind = $record]";
  expect(writePath(path(unnamed, scopeOf("kind")))).toBe(unnamed);
  expect(path(unnamed, scopeOf("kind", "task"))).toBeUndefined();
});

it("suggests the narrowing that the models allow", () => {
  const suggested = (model: string, field: string, target: string) =>
    narrowings(scopeOf(target, model), field).map(writeCondition);
  expect(suggested("project", "contact", "contact")).toEqual(["customer = $record.customer"]);
  expect(suggested("task", "contact", "contact")).toEqual(["customer = $record.project.customer"]);
  expect(suggested("customer", "main", "contact")).toEqual(["customer = $record"]);
  expect(suggested("prerequisite", "first", "exam")).toEqual([
    "course = $record.exam.course",
    "_id != $record.exam",
  ]);
  expect(suggested("expense", "contact", "contact")).toEqual(["customer = $record.task.project.customer"]);
  expect(suggested("task", "kind", "kind")).toEqual([]);
});

it("suggests the ways to tie a record to the user", () => {
  const suggested = (model: string) => userMatches(scopeOf(model)).map(writeCondition);
  expect(suggested("project")).toEqual(["customer = $user.customer", "_created_by = $user"]);
  expect(suggested("task")).toEqual(["project.customer = $user.customer", "_created_by = $user"]);
  expect(suggested("customer")).toEqual(["_id = $user.customer", "_created_by = $user"]);
});

it("narrows a filter without changing what it meant", () => {
  expect(narrowed("a=1or b=2", "c")).toBe("(a=1or b=2) and c");
  expect(narrowed("floor > 1", "c")).toBe("floor > 1 and c");
  expect(narrowed(null, "c")).toBe("c");
});

it.each([
  ["state != $old.state", "changed", undefined],
  ['(state != $old.state and state = "done")', "changedTo", "done"],
  ["(kind.billable != $old.kind.billable and kind.billable = false)", "changedTo", false],
])("reads %s as one row, and offers it only where there is an edit", (formula, operator, value) => {
  const scope = { ...scopeOf("task"), offersOld: true };
  const [, row] = readCondition(`points > 1 and ${formula}`, scope, "UTC").parts as [Row, Row];
  expect([row.operator, row.value]).toEqual([operator, value]);
  expect(writeCondition({ ...row, source: undefined })).toBe(formula);
  expect(operatorsOf(rowAbout(row.subject, scope), scope)).toContain(operator);
  expect(operatorsOf(rowAbout(row.subject, scope), scopeOf("task"))).not.toContain(operator);
});
