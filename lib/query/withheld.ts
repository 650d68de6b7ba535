import { allOf, anyOf, type Sql, sql } from "../db/sql";
import { type Expression, fieldOf, modelsOf } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { systemField } from "../formula/check/system-fields";
import type { Rights } from "../access/rights";
import type { Select } from "./select";
import type { Bindings } from "./select-builder";

/** A withheld value reads as empty. That suits a list, but a result that is stored must not be made from one. */

type Read = Extract<Expression, { of: Expression }>;

/** Absent inside a set, whose members are not asked one by one: there, any doubt counts. */
type Place = Bindings | undefined;

const withoutNarrowing = (record: Expression): Expression =>
  record.node === "narrow" ? withoutNarrowing(record.of) : record;

class Inspector {
  constructor(
    private readonly select: Select,
    private readonly rights: Rights,
  ) {}

  tests(expression: Expression, place: Place): Sql[] {
    const parts = [expression];
    for (const part of parts) {
      if (part.node === "apply") parts.push(...part.args);
      else if ("of" in part) parts.push(part.of);
    }
    return parts.flatMap((part) =>
      "of" in part && part.node !== "narrow"
        ? [...this.unreadable(part, place), ...this.hidden(part, place), ...this.inner(part, place)]
        : [],
    );
  }

  /** Whether a reference leads to a record that can be read. */
  private isSeen(record: Expression, place: Bindings): Sql {
    const model = systemField(Formulas.of(this.rights.catalog), record, "_model") ?? record;
    return sql`${this.select.value(model, place)} IS NOT NULL`;
  }

  private unreadable({ of }: Read, place: Place): Sql[] {
    const record = withoutNarrowing(of);
    const isOpen = modelsOf(record.type).every((model) => this.rights.rows("read", model) === true);
    if (isOpen || record.node === "root" || record.type.kind === "set") return [];
    if (!place) return [sql`true`];
    return [
      allOf([sql`${this.select.value(record, place)} IS NOT NULL`, sql`NOT ${this.isSeen(record, place)}`]),
    ];
  }

  private hidden(part: Read, place: Place): Sql[] {
    const [{ rights, select }, { of }, field] = [this, part, fieldOf(part)];
    if (!field || rights.showing(rights.catalog.ownerOf(field), field) === true) return [];
    if (of.node === "root" && of.root === "user" && rights.knowsOwn(field)) return [];
    if (!place || of.type.kind === "set" || (part.node === "related" && part.relation.isReverse)) {
      return [sql`true`];
    }
    const isShown = select.shows(field, select.follow(of, place)) ?? sql`true`;
    return [allOf([this.isSeen(of, place), sql`(${isShown}) IS NOT TRUE`])];
  }

  private inner(part: Read, place: Place): Sql[] {
    if (part.node === "aggregate") return part.args.flatMap((arg) => this.tests(arg, undefined));
    if (part.node === "subset" || part.node === "reached") return this.tests(part.body, undefined);
    if (part.node !== "inline") return [];
    const { field, of, body } = part;
    if (field && this.rights.revealing(this.rights.catalog.ownerOf(field), field) !== false) return [];
    const tests = this.tests(body, place && { subject: this.select.follow(of, place) });
    return place && tests.length > 0 ? [allOf([this.isSeen(of, place), anyOf(tests)])] : tests;
  }
}

/**
 * Whether a formula, for the row at hand, reads a hidden field or follows a reference to an unreadable record. It never
 * looks at the withheld value. Undefined where that cannot happen.
 */
export function readsWithheld(select: Select, expression: Expression): Sql | undefined {
  if (!select.rights) return undefined;
  const tests = new Inspector(select, select.rights).tests(expression, { subject: select.source });
  return tests.length > 0 ? anyOf(tests) : undefined;
}
