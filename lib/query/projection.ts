import { joined, type Sql, sql, trusted } from "../db/sql";
import { type FileFacts, type FileValue, fileValue } from "../fields/file";
import { aggregate } from "../formula/functions/aggregates";
import { plainText } from "../formula/functions/conversions";
import { apply, type Expression, type Kind, modelsOf, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import { systemField } from "../formula/check/system-fields";
import { numberFrom, parseJson } from "../json";
import type { Catalog } from "../models/catalog";
import type { Model } from "../models/definitions";
import type { RecordLink, Reference } from "../problems";
import type { Select } from "./select";
import type { Bindings } from "./select-builder";

/** By the number of the column. */
export type Row = Record<number, string | null>;

export type Reader<Value> = (row: Row) => Value;

const DECODERS: Partial<Record<Kind, (text: string) => unknown>> = {
  integer: numberFrom,
  duration: numberFrom,
  boolean: (text) => text === "true",
  list: parseJson,
  json: parseJson,
  file: parseJson,
};

/** PostgreSQL allows 1,664 columns, and a model with its subtypes can need more. The rest share one, as a JSON list. */
const MAX_COLUMNS = 1_500;

const overflows = new WeakMap<Row, Row>();

function cellAt(row: Row, index: number): string | null {
  if (index < MAX_COLUMNS || Array.isArray(row)) return row[index] ?? null;
  if (!overflows.has(row)) overflows.set(row, JSON.parse(String(row[MAX_COLUMNS])));
  return overflows.get(row)?.[index - MAX_COLUMNS] ?? null;
}

function asJsonList(texts: Sql[]): Sql {
  return sql`array_to_json(ARRAY[${joined(texts)}])::text`;
}

export function asText(expression: Expression): Expression {
  const { kind, scale, source } = expression.type;
  // A decimal field with no scale keeps the zeros that it was given.
  const isVerbatim =
    ["json", "list", "file"].includes(kind) || (kind === "decimal" && scale === undefined && source);
  return isVerbatim ? apply("$1::text", [expression], { kind: "text" }) : plainText(expression);
}

/**
 * The columns of a SELECT, each with the function that reads it from a row. All travel as text, because
 * the drivers round long numbers and shift dates.
 */
export class Projection {
  constructor(
    private readonly catalog: Catalog,
    private readonly select: Select,
    private readonly list: Sql[] = [],
  ) {}

  /** Adds to the same columns, for expressions that were checked against other definitions. */
  under(catalog: Catalog): Projection {
    return new Projection(catalog, this.select, this.list);
  }

  get columns(): Sql {
    const [own, rest] = [this.list.slice(0, MAX_COLUMNS), this.list.slice(MAX_COLUMNS)];
    const columns = rest.length > 0 ? [...own, asJsonList(rest)] : own;
    return joined(columns.map((column, index) => sql`${column} AS ${trusted(`"${index}"`)}`));
  }

  /** All the columns as one text, which can be measured. Parsed as JSON, it is a row. */
  get packed(): Sql {
    return asJsonList(this.list);
  }

  text(value: Sql): Reader<string | null> {
    const index = this.list.push(sql`${value}::text`) - 1;
    return (row) => cellAt(row, index);
  }

  isTrue(condition: Sql): Reader<boolean> {
    const read = this.text(sql`(${condition})`);
    return (row) => read(row) === "true";
  }

  /** The value as it is written, in which a reference is an id. */
  bare(expression: Expression, bindings?: Bindings): Reader<unknown> {
    const read = this.text(this.select.value(asText(expression), bindings));
    const decode = DECODERS[expression.type.kind] ?? String;
    return (row) => {
      const text = read(row);
      return text === null ? null : decode(text);
    };
  }

  /** The value as it is read, in which a reference is a link and a set is a list of at most `most` links. */
  value(expression: Expression, most?: number): Reader<unknown> {
    const { kind, model } = expression.type;
    if (kind === "set" && model) return this.recordLinks(expression, model, most);
    if (kind === "file") return this.files(expression);
    return kind === "reference" ? this.linkTo(expression) : this.bare(expression);
  }

  /** A link to the row's own record. */
  link(model: Model): Reader<RecordLink> {
    return this.linkTo(root("subject", model)) as Reader<RecordLink>;
  }

  private describing(reference: Expression): [model: Expression, title: Expression] {
    const formulas = Formulas.of(this.catalog);
    return [systemField(formulas, reference, "_model") ?? reference, formulas.title(reference)];
  }

  private linkTo(reference: Expression): Reader<Reference | null> {
    const reader = (part: Expression): Reader<string | null> => this.text(this.select.value(part));
    const [ownModel, ownTitle] = this.describing(reference);
    const [readId, readModel, readTitle] = [reader(reference), reader(ownModel), reader(ownTitle)];
    const targets = modelsOf(reference.type);
    const mayBeWithheld = targets.some(
      (target) => (this.select.rights?.rows("read", target) ?? true) !== true,
    );
    const others = (mayBeWithheld ? targets.slice(1) : []).map((target) => ({
      target,
      isIt: this.isTrue(this.select.isIdOf(target, this.select.value(reference))),
    }));
    return (row) => {
      const [id, model, title] = [readId(row), readModel(row), readTitle(row)];
      if (id === null) return null;
      if (model !== null) return toLink([id, model, title]);
      // Otherwise another program has deleted the row of an adopted table that it points to.
      const declared = (others.find(({ isIt }) => isIt(row))?.target ?? targets[0])?.key ?? "";
      return mayBeWithheld ? { id, model: declared, title: null } : toLink([id, declared, null]);
    };
  }

  private files(ids: Expression): Reader<FileValue | FileValue[] | null> {
    const read = this.text(sql`fieldhouse.describe_files(${this.select.value(ids)})`);
    return (row) => {
      const files = (JSON.parse(read(row) ?? "null") as FileFacts[] | null)?.map(fileValue);
      return (ids.type.multiple ? files : files?.[0]) ?? null;
    };
  }

  private recordLinks(set: Expression, model: Model, most: number | undefined): Reader<RecordLink[] | null> {
    const list = `(SELECT json_agg(json_build_array(id::text, a1, a2) ORDER BY id) FROM (SELECT * FROM $1 members ORDER BY id LIMIT ${most ?? "ALL"}) listed)`;
    const args = this.describing(root("subject", model));
    const read = this.text(this.select.value(aggregate(set, { sql: list, args, type: { kind: "json" } })));
    return (row) => JSON.parse(read(row) ?? "null")?.map(toLink) ?? null;
  }
}

export function toLink([id, model, title]: [string, string, string | null]): RecordLink {
  return { id, model, title: title?.trim() ? title : `#${id}` };
}
