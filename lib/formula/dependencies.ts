import type { Catalog } from "../models/catalog";
import { type Field, type Model, rootId } from "../models/definitions";
import { crossings } from "../models/relations";
import type { Expression, Root } from "./expression";
import { Formulas } from "./formulas";

/** Which computed fields are stored, and which changes to which records make each of them stale. */

/** One reference of `model`, taken the way it points or against it. */
export interface Step {
  direction: "forward" | "backward";
  model: Model;
  field: Field;
  /** It is taken once or more, up or down a tree. */
  repeats?: boolean;
}

/** From the record that has the total to records that it reads. */
export type Path = Step[];

export interface Read {
  path: Path;
  /** The id of the root model at the end of the path. */
  table: number;
  /** Field ids. A stamp, which any change may move, is `any`. */
  fields: Set<number | "any">;
  /** Only an edit of those fields makes the total stale. Creating or deleting a record does not. */
  ofEditsOnly?: boolean;
}

export interface Total {
  model: Model;
  field: Field;
  body: Expression;
  reads: Read[];
}

type Places = Record<Exclude<Root, "old" | "user">, Path[]>;

/** Stands among field ids for the record's subtype and whether it is a draft. A change of those counts as a change of everything. */
const SUBTYPE = 0;

// Past this, finding the stale records would cost more than working the value out when it is read.
const MAX_READS = 100;

const keyOf = (path: Path): string =>
  path.map(({ direction, field, repeats }) => `${direction} ${field.id} ${repeats}`).join();

const distinct = (paths: Path[]): Path[] => [...new Map(paths.map((path) => [keyOf(path), path])).values()];

class Tracer {
  readonly reads = new Map<string, Read>();
  hasAggregate = false;
  /** It is not to be stored, mostly because it can change without a write to any record, as with the clock. */
  isLive = false;
  readsWholeModel = false;
  /** The first adopted model that it reads, whose rows other programs write unannounced. */
  adopted?: Model;

  constructor(
    private readonly catalog: Catalog,
    private readonly isStored: (field: Field) => boolean,
    /** Otherwise it stops at the first sign that the value is live. */
    private readonly isThorough = false,
  ) {}

  /** Notes what an expression reads, and gives the paths to the records that it may stand for. */
  trace(expression: Expression, places: Places): Path[] {
    if (this.isLive && !this.isThorough) return [];
    if (expression.type.kind === "set") this.meet(expression.type.model);
    switch (expression.node) {
      case "literal":
        return expression.isLocal ? this.giveUp() : [];
      case "root":
        // No write changes the past.
        if (expression.root === "old") return [];
        return expression.root === "user" ? this.giveUp() : places[expression.root];
      case "variable":
        return this.giveUp();
      case "all":
        this.readsWholeModel = true;
        return this.giveUp();
      case "narrow":
        return this.read(this.trace(expression.of, places), expression.type.model, SUBTYPE);
      case "stamp":
        if (expression.type.kind === "reference") return this.giveUp();
        this.read(this.trace(expression.of, places), expression.of.type.model, "any");
        return [];
      case "field": {
        const { field } = expression;
        const model = this.catalog.ownerOf(field);
        const owners = this.read(this.trace(expression.of, places), model, field.id);
        return field.type === "reference"
          ? owners.map((path) => [...path, { direction: "forward", model, field }])
          : [];
      }
      case "inline": {
        const { field, of, body } = expression;
        const owners = this.trace(of, places);
        const isKept = field !== undefined && this.isStored(field);
        if (isKept) this.read(owners, of.type.model, field.id);
        this.hasAggregate ||= isKept && this.isThorough;
        return isKept && body.type.kind !== "reference"
          ? []
          : this.trace(body, { subject: owners, edited: owners });
      }
      case "related":
        return this.finished(this.cross(this.trace(expression.of, places), expression), expression);
      case "subset":
      case "reached": {
        const members = this.trace(expression.of, places);
        const reached = this.trace(expression.body, { ...places, subject: members });
        return expression.node === "subset" ? members : this.finished(reached, expression);
      }
      case "aggregate": {
        this.hasAggregate = true;
        const subject = this.trace(expression.of, places);
        return distinct(expression.args.flatMap((arg) => this.trace(arg, { ...places, subject })));
      }
      case "apply": {
        const parts: Expression[] = [expression];
        const paths: Path[] = [];
        for (const part of parts) {
          if (part.node !== "apply") paths.push(...this.trace(part, places));
          else {
            // The site's time zone and language are settings, which no write announces.
            this.isLive ||= part.fn.isTranslated || /now\(\)|\$zone/.test(part.fn.sql);
            parts.push(...part.args);
          }
        }
        return distinct(paths);
      }
    }
  }

  /** A record joins and leaves sets as it stops or starts being a draft. */
  private finished(members: Path[], { type: { model } }: Expression): Path[] {
    return model && this.catalog.mayHaveDrafts(model) ? this.read(members, model, SUBTYPE) : members;
  }

  private cross(
    owners: Path[],
    { relation: { field, target, link, side } }: Extract<Expression, { node: "related" }>,
  ): Path[] {
    if (side) return this.walk(owners, field, side === "ancestors" ? "forward" : "backward");
    const back = (model: Model, by: Field): Path[] =>
      this.read(
        owners.map((path) => [...path, { direction: "backward", model, field: by }]),
        model,
        by.id,
      );
    if (!link) return back(target, field);
    return crossings(link).flatMap(([near, far]) =>
      this.read(back(link.model, near), link.model, far.id).map((path): Path => [
        ...path,
        { direction: "forward", model: link.model, field: far },
      ]),
    );
  }

  private walk(owners: Path[], field: Field, direction: Step["direction"]): Path[] {
    // If it were stored, one move would rewrite a whole branch, and every save in the tree would wait for its root.
    this.isLive = true;
    const model = this.catalog.ownerOf(field);
    if (direction === "forward") this.read(owners, model, field.id);
    const members = owners.map((path) => [...path, { direction, model, field, repeats: true }]);
    return this.read(members, model, field.id);
  }

  private read(paths: Path[], model: Model | undefined, field: number | "any"): Path[] {
    this.meet(model);
    if (!model || this.reads.size > MAX_READS) return this.giveUp();
    for (const path of paths) {
      const key = `${keyOf(path)} ${rootId(model)}`;
      const read = this.reads.get(key) ?? { path, table: rootId(model), fields: new Set() };
      this.reads.set(key, read);
      read.fields.add(field);
    }
    return paths;
  }

  private meet(model: Model | undefined): void {
    if (!model?.table) return;
    this.adopted ??= model;
    this.isLive = true;
  }

  private giveUp(): Path[] {
    this.isLive = true;
    return [];
  }
}

const cache = new WeakMap<Catalog, Total[]>();

/** The computed fields that are stored, each after those that it reads. */
export function totalsOf(catalog: Catalog): Total[] {
  const known = cache.get(catalog);
  if (known) return known;
  const totals: Total[] = [];
  const decided = new Map<Field, boolean>();
  const isStored = (field: Field): boolean => decided.get(field) ?? decide(field);
  const decide = (field: Field): boolean => {
    const model = catalog.ownerOf(field);
    const value = Formulas.of(catalog).value(model, field);
    const tracer = new Tracer(catalog, isStored);
    if (value.node === "inline" && value.type.kind !== "set") {
      tracer.trace(value.body, { subject: [[]], edited: [[]] });
    }
    const isOfTable = model.table !== undefined || value.type.model?.table !== undefined;
    const stored = value.node === "inline" && tracer.hasAggregate && !tracer.isLive && !isOfTable;
    if (stored) totals.push({ model, field, body: value.body, reads: [...tracer.reads.values()] });
    decided.set(field, stored);
    return stored;
  };
  for (const { field } of catalog.allFields) if (field.formulas.formula) isStored(field);
  cache.set(catalog, totals);
  return totals;
}

export interface Dependencies {
  reads: Read[];
  hasAggregate: boolean;
  /** It uses `@model`, whose records no path leads to. */
  readsWholeModel: boolean;
  adopted?: Model;
}

/** What a condition on a record reads, as far as paths of references reach. */
export function dependenciesOf(catalog: Catalog, condition: Expression): Dependencies {
  const stored = new Set(totalsOf(catalog).map(({ field }) => field));
  const tracer = new Tracer(catalog, (field) => stored.has(field), true);
  tracer.trace(condition, { subject: [[]], edited: [[]] });
  const { reads, hasAggregate, readsWholeModel, adopted } = tracer;
  return { reads: [...reads.values()], hasAggregate, readsWholeModel, adopted };
}
