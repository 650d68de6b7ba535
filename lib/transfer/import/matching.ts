import { allOf, type Sql, sql } from "../../db/sql";
import { fieldTypes, parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { comparableText, isStorable } from "../../fields/text";
import { withColumnLimits } from "../../models/tables/column-types";
import { type Field, isStored, isWritableType, type Model, rootId } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type Problem, quotable } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { Select } from "../../query/select";
import { conditionInputs, partialKeys, takesPart } from "../../records/checks/rules";
import { store } from "../../store";
import type { Patch } from "../../store/store";
import { readRef, REF, type Ref, siteTag } from "../round-trip/ref";
import type { Column } from "./columns";
import { isSequence } from "./old-numbers";
import { cellProblem, type ReadRow } from "./rows";
import { SavedRows } from "./saved-rows";

/** Finds the records that rows update. */

export interface Match {
  id: string;
  /** Absent if it was matched by values. With a `_ref`, the record may be gone. */
  ref?: Ref;
}

export function matchProblems(known: Field[], columns: Column[], keys: string[]): Problem[] {
  return keys.flatMap((name): Problem[] => {
    const field = known.find(({ key }) => key === name);
    const isById = (name === "_id" || name === REF) && keys.length === 1;
    if (!field && !isById) {
      return [
        {
          path: "match",
          code: "unknown_field",
          params: unknownName(
            name,
            known.map(({ key }) => key),
          ),
        },
      ];
    }
    if (field && !isStored(field)) return [{ path: "match", code: "match_not_stored", params: { name } }];
    return columns.some(({ key }) => key === name)
      ? []
      : [{ path: "match", code: "match_no_column", params: { name } }];
  });
}

/** A key that is equal for rows that would match the same record. */
function keyOf(values: Patch["values"]): string {
  const parts = [...values].map(([{ type }, value]) => {
    const { textForm } = fieldTypes[type];
    return textForm && typeof value === "string" ? comparableText(value, textForm) : value;
  });
  return JSON.stringify(parts);
}

export class Matcher {
  /** How many rows have a `_ref` of another site or model, which means nothing here. */
  foreignRefs = 0;
  private readonly saved: SavedRows;
  private site?: string;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    /** Those that `match` names. */
    private readonly columns: Column[],
    private readonly refColumn?: Column,
  ) {
    this.saved = new SavedRows(context.db);
  }

  get mayUpdate(): boolean {
    return this.columns.length > 0 || this.refColumn !== undefined;
  }

  /** Returns the rows that update a record. A row whose match is unclear gets a problem. */
  async match(rows: ReadRow[]): Promise<Map<ReadRow, Match>> {
    const matched = new Map<ReadRow, Match>();
    const rest = this.refColumn ? await this.matchRefs(rows, this.refColumn, matched) : rows;
    const [first] = this.columns;
    if (first) await this.matchValues(rest, first, matched);
    return matched;
  }

  /** A later row for the same record would silently overwrite this one. */
  remember(id: string, { number }: ReadRow): void {
    if (this.mayUpdate) this.saved.set(id, number);
  }

  /** Gives the rows that have no `_ref` of this site and model. */
  private async matchRefs(rows: ReadRow[], column: Column, matched: Map<ReadRow, Match>): Promise<ReadRow[]> {
    const { db, catalog } = this.context;
    this.site ??= await siteTag(db);
    const [refs, rest] = [new Map<ReadRow, Ref>(), [] as ReadRow[]];
    for (const row of rows) {
      const text = row.values.get(column);
      const ref = typeof text === "string" ? readRef(text) : undefined;
      const model = ref?.site === this.site ? catalog.findModel(ref.model) : undefined;
      if (typeof text === "string" && !ref) {
        row.problems.push(cellProblem(row.number, column, "ref_unreadable", { text: quotable(text) }));
      } else if (ref && model && rootId(model) === rootId(this.model)) refs.set(row, ref);
      else {
        if (ref) this.foreignRefs += 1;
        rest.push(row);
      }
    }
    await this.saved.recall([...refs.values()].map(({ id }) => id).filter(isStorable));
    for (const [row, ref] of refs) {
      const earlier = this.saved.get(ref.id);
      if (earlier) row.problems.push(cellProblem(row.number, column, "ref_repeated", { row: earlier }));
      else if (!store.isId(this.model, ref.id)) {
        row.problems.push(cellProblem(row.number, column, "ref_unreadable", { text: quotable(ref.id) }));
      } else {
        matched.set(row, { id: ref.id, ref });
        this.remember(ref.id, row);
      }
    }
    return rest;
  }

  private async matchValues(rows: ReadRow[], first: Column, matched: Map<ReadRow, Match>): Promise<void> {
    const patches = new Map<ReadRow, Patch>();
    for (const row of rows) {
      const patch = this.patchFor(row);
      if (patch) patches.set(row, patch);
    }
    const found = first.field
      ? await this.byValues([...patches.values()], rows)
      : await this.byIds([...patches.keys()], first);
    await this.saved.recall([...found.values()].flat());
    const newKeys = new Map<string, number>();
    for (const [index, [row, { values }]] of [...patches].entries()) {
      const [id, ...others] = found.get(index) ?? [];
      const key = keyOf(values);
      const earlier = id === undefined ? newKeys.get(key) : this.saved.get(id);
      // A new record would get another number, so each import of the file would add it again.
      const numbered = this.columns.find(
        (column) => column.skipped && isSequence(column.field) && row.values.get(column) !== null,
      );
      if (id === undefined && numbered) {
        const text = quotable(String(row.values.get(numbered)));
        row.problems.push(cellProblem(row.number, numbered, "match_no_number", { text }));
      } else if (id === undefined && !first.field) {
        row.problems.push(
          cellProblem(row.number, first, "cell_no_target", { text: String(row.values.get(first)) }),
        );
      } else if (others.length > 0) row.problems.push(cellProblem(row.number, first, "match_several"));
      else if (earlier) row.problems.push(cellProblem(row.number, first, "match_repeated", { row: earlier }));
      else if (id === undefined) newKeys.set(key, row.number);
      else {
        matched.set(row, { id });
        this.remember(id, row);
      }
    }
  }

  /** Nothing for a row whose cells are all empty, or wrong, which the save then reports. */
  private patchFor({ values, waiting }: ReadRow): Patch | undefined {
    const { model, columns, context } = this;
    if (
      columns.some((column) => !values.has(column) || waiting.has(column)) ||
      columns.every((column) => values.get(column) === null)
    ) {
      return undefined;
    }
    const parsed = (field: Field, input: unknown): unknown =>
      isWritableType(field)
        ? parseValue(withColumnLimits(model, field), input, context.catalog.timeZone)
        : input;
    try {
      const wanted = columns.flatMap((column): [Field, unknown][] =>
        column.field ? [[column.field, parsed(column.field, values.get(column))]] : [],
      );
      return { model, id: null, isNew: true, values: new Map(wanted) };
    } catch (error) {
      if (error instanceof InvalidValue) return undefined;
      throw error;
    }
  }

  private async byIds(rows: ReadRow[], column: Column): Promise<Map<number, string[]>> {
    const ids = rows.map(({ values }) => String(values.get(column)));
    const links = await recordLinksById(this.context, this.model, ids);
    return new Map(ids.map((id, index) => [index, links.has(id) ? [id] : []]));
  }

  /**
   * Of several matches, a row means the one that the values are unique among, such as the active account. But if the
   * file has a column that decides that, the row may just as well be about another.
   */
  private isPreferred(select: Select, rows: ReadRow[]): Sql {
    const { context, model, columns } = this;
    const inFile = new Set(rows.flatMap(({ values }) => [...values.keys()].map(({ field }) => field)));
    const rules = partialKeys(
      context.catalog,
      model,
      columns.flatMap(({ field }) => field ?? []),
    ).filter((owned) => !conditionInputs(context.catalog, owned).some((field) => inFile.has(field)));
    const tests = rules.flatMap((owned) => takesPart(context, owned.model, owned.rule)(select.source.alias));
    return tests.length > 0 ? allOf(tests) : sql`false`;
  }

  /** The results are by the patch's index. An empty value matches an empty value. */
  private async byValues(patches: Patch[], read: ReadRow[]): Promise<Map<number, string[]>> {
    if (patches.length === 0) return new Map();
    const select = new Select(asSeen(this.context), this.model);
    const { alias } = select.beside(store.unsaved(this.model, patches, null));
    const isSame = this.columns.flatMap(({ field }) => {
      if (!field) return [];
      const areSame = select.hasSame(field, alias);
      const areEmpty = sql`${select.column(field)} IS NULL AND ${store.column(field, alias)} IS NULL`;
      const hasEmpty = patches.some(({ values }) => values.get(field) === null);
      return [hasEmpty ? sql`(${areSame} OR ${areEmpty})` : areSame, select.shows(field) ?? sql`true`];
    });
    if (!this.context.catalog.mayHaveDrafts(this.model)) isSame.push(select.isInUniqueIndexes);
    const ids = sql`array_agg(${select.id}::text)`;
    const best = sql`coalesce(${ids} FILTER (WHERE ${this.isPreferred(select, read)}), ${ids})`;
    const rows = await this.context.db.$queryRaw<{ place: number; ids: string[] }[]>`
      SELECT ${alias}.place::int, (${best})[1:2] AS ids FROM ${select.from} WHERE ${allOf(isSame)} GROUP BY 1`;
    return new Map(rows.map(({ place, ids }) => [place - 1, ids]));
  }
}
