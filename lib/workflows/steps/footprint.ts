import { type Expression, modelsOf, partsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { type Field, type Model, rootId, writtenFields } from "../../models/definitions";
import type { CheckedAssignment } from "./assignments";

/**
 * What a list of steps reads and writes. A batch takes each step for all its records together, which is the same as
 * taking the records in turn only if no run reads or overwrites what another writes. For example, numbering a record by
 * `max(@task, position) + 1` must be done in turn.
 */

/** A reference or a set, with the model of its records. */
export interface Target {
  model: Model;
  expression: Expression;
}

/** The way to records that only one run reaches by it, such as its lines. Null for those that runs can share. */
type Way = string | null;

const [OWN, NEW] = ["own", "new"];

interface Access {
  /** A field, or a root model for the question which records exist. */
  what: Field | Model;
  way: Way;
  step: number;
  /** For a read of a field of the very record that is being set: the part of the formula that reads it. */
  direct?: Expression;
}

function mayMeet(a: Access, b: Access): boolean {
  if (a.what !== b.what) return false;
  if (a.way === null || b.way === null) return true;
  return a.way !== b.way && !a.way.startsWith(NEW) && !b.way.startsWith(NEW);
}

/** The parts of some values that read, from the record that they are for, one of the fields that they set. */
export function selfReads(values: CheckedAssignment[]): Extract<Expression, { node: "field" }>[] {
  return values
    .flatMap(({ value }) => partsOf(value))
    .flatMap(({ part, inSet }) =>
      !inSet &&
      part.node === "field" &&
      part.of.node === "root" &&
      part.of.root === "subject" &&
      values.some(({ field }) => field === part.field)
        ? part
        : [],
    );
}

export class Footprint {
  /** The number of the step that is being checked. */
  step = -1;
  /** The ids of the models that the steps read or write. */
  readonly models = new Set<number>();
  /** The fields that steps give to the records that they create. */
  readonly filled = new Set<Field>();
  /** A step runs the site's own code, which may read and write anything. */
  callsCode = false;
  private readonly read: Access[] = [];
  private readonly written: Access[] = [];
  /** Reads that `accumulate` keeps in order by itself. */
  private readonly accumulated = new Set<Expression | undefined>();

  constructor(private readonly catalog: Catalog) {}

  get hasWrites(): boolean {
    return this.callsCode || this.written.length > 0;
  }

  get areRunsIndependent(): boolean {
    if (this.callsCode) return false;
    const reads = this.read.filter(({ direct }) => !this.accumulated.has(direct));
    return !this.written.some(
      (write) =>
        reads.some((read) => mayMeet(read, write)) ||
        this.written.some(
          (other) => "slot" in other.what && other.step !== write.step && mayMeet(other, write),
        ),
    );
  }

  /** Bare names are those of `source`, which by default is the record that the steps run on. */
  reads(expression: Expression, source?: Target): void {
    this.trace(expression, source ? this.trace(source.expression, OWN, OWN) : OWN, OWN);
  }

  sets({ model, expression }: Target, values: CheckedAssignment[]): void {
    const way = this.trace(expression, OWN, OWN);
    this.models.add(model.id);
    for (const { field, key } of values) {
      // A link is also a value of the record at its other end.
      const isTwoSided = key !== field.key || field.settings.symmetrical;
      for (const one of [field, ...writtenFields(model, field)]) {
        this.note(this.written, one, isTwoSided ? null : way);
      }
      if (isTwoSided) this.note(this.read, field, null);
    }
    for (const part of selfReads(values)) this.accumulated.add(part);
  }

  creates(model: Model, given: Field[]): void {
    this.note(this.written, model, NEW);
    for (const field of given) this.filled.add(field);
    for (const field of model.fields.filter((own) => !given.includes(own))) {
      const fallback = Formulas.of(this.catalog).find(field, "defaultFormula");
      if (fallback) this.trace(fallback, NEW, NEW);
    }
  }

  deletes({ model, expression }: Target): void {
    const way = this.trace(expression, OWN, OWN);
    const gone = new Set([this.catalog.rootOf(model)]);
    this.note(this.written, model, way);
    for (const target of gone) {
      for (const { model: child, field } of this.catalog.referencesTo(target)) {
        const below = way && `${way}.${field.id}`;
        if (field.settings.onDelete === "clear") this.note(this.written, field, below);
        if (field.settings.onDelete !== "cascade") continue;
        this.note(this.written, child, below);
        gone.add(this.catalog.rootOf(child));
      }
    }
  }

  private note(accesses: Access[], what: Field | Model | undefined, way: Way, direct?: Expression): void {
    if (!what) return;
    const own = "slot" in what ? what : this.catalog.modelById(rootId(what));
    if (!("slot" in what)) this.models.add(what.id);
    accesses.push({ what: own, way, step: this.step, direct });
  }

  /** Notes what an expression reads, and gives the way to the records that it stands for. */
  private trace(expression: Expression, subject: Way, edited: Way): Way {
    const wayTo = (of: Expression): Way => this.trace(of, subject, edited);
    for (const { id } of modelsOf(expression.type)) this.models.add(id);
    switch (expression.node) {
      case "literal":
        return null;
      case "variable":
        return expression.name.startsWith("created") ? NEW : null;
      case "root":
        return expression.root === "user" ? null : expression.root === "subject" ? subject : edited;
      case "all":
        this.note(this.read, expression.type.model, null);
        return null;
      case "narrow":
        return wayTo(expression.of);
      case "stamp":
        wayTo(expression.of);
        return null;
      case "field":
        this.note(this.read, expression.field, wayTo(expression.of), expression);
        return null;
      case "inline": {
        const owner = wayTo(expression.of);
        return this.trace(expression.body, owner, owner);
      }
      case "related": {
        const { field, link, target, isReverse, side } = expression.relation;
        const owner = wayTo(expression.of);
        const members = link || side ? null : owner && `${owner}.${field.id}`;
        this.note(this.read, field, link && !isReverse ? owner : members);
        this.note(this.read, target, members);
        if (link) this.note(this.read, link.model, owner && `${owner}.${link.near.id}`);
        return members;
      }
      case "subset":
      case "reached":
      case "aggregate": {
        const members = wayTo(expression.of);
        const inner = expression.node === "aggregate" ? expression.args : [expression.body];
        for (const part of inner) this.trace(part, members, edited);
        return expression.node === "subset" ? members : null;
      }
      case "apply": {
        // In a loop, which no length of `a + b + c…` can overflow.
        const parts: Expression[] = [expression];
        for (const part of parts) {
          if (part.node === "apply") parts.push(...part.args);
          else wayTo(part);
        }
        return null;
      }
    }
  }
}
