import { type Sql, sql } from "../../db/sql";
import { fieldTypes } from "../../fields";
import { Formulas } from "../../formula/formulas";
import { waitsForValues } from "../../formula/defined/numbering";
import { sameJson } from "../../json";
import type { Catalog, OwnedField } from "../../models/catalog";
import { asIn, type Field, fieldsByIds, isStored } from "../../models/definitions";
import { idParts } from "../../models/tables";
import type { Context } from "../../query/context";
import { Projection } from "../../query/projection";
import { Select } from "../../query/select";
import { readSized } from "../../query/sized-rows";
import { SlugMaker } from "../../records/write/defaults/slug-maker";
import { isDue, prefixOf } from "../../records/write/numbers/due";
import { nextNumbers } from "../../records/write/numbers/next";
import { store } from "../../store";
import { idType } from "../../store/ids";
import type { Step } from "../plan/steps";
import { isMerged } from "../subtypes/families";
import { BATCH } from "./cells";

/** Gives older records the slugs and numbers that new ones get, and a new subtype's records the defaults that it inherits. */

interface Blank {
  id: string;
  version: number;
  /** What a slug is made from, or a number's prefix. */
  text: string | null;
}

function makesValues(field: Field | undefined): boolean {
  if (!field) return false;
  const { skipExisting, from } = field.settings;
  return fieldTypes[field.type].autoFill === "counter" ? !skipExisting : from !== undefined;
}

const numbering = ({ formulas }: Field): unknown => [formulas.when ?? null, formulas.prefixFormula ?? null];

export function fillsBetween(before: Catalog, after: Catalog): OwnedField[] {
  const fills = after.models.flatMap((model) => {
    const old = before.findModel(model.id);
    const needsFilling = (field: Field): boolean => {
      const was = old?.fields.find(({ id }) => id === field.id);
      if (makesValues(field)) {
        return was?.type !== field.type || !makesValues(was) || !sameJson(numbering(was), numbering(field));
      }
      const isInherited =
        !was && !isMerged(after.definitions, model, "to", field) && after.ownerOf(field) !== model;
      return isInherited && field.initial === undefined && asIn(model, field).default !== undefined;
    };
    const fields = model.fields.filter((field) => isStored(field) && !field.columns);
    return old || model.table ? fields.filter(needsFilling).map((field) => ({ model, field })) : [];
  });
  const isDoneByAncestor = ({ model, field }: OwnedField): boolean =>
    fills.some((other) => other.field === field && other.model !== model && after.isA(model, other.model));
  return fills.filter((fill) => !isDoneByAncestor(fill));
}

/** The next records, in order, that have no value in the field. */
async function readBlanks(
  context: Context,
  { model, field }: OwnedField,
  relation: Sql,
  { last, madeSince }: { last?: Blank; madeSince?: string },
): Promise<Blank[]> {
  const select = new Select(context, model, relation);
  const { alias } = select.source;
  const projection = new Projection(context.catalog, select);
  const [source] = fieldsByIds(model, [field.settings.from ?? []].flat());
  const [readId, readVersion] = [projection.text(select.id), projection.text(sql`${alias}.version`)];
  const text = source
    ? select.value(Formulas.of(context.catalog).value(model, source))
    : prefixOf(select, field);
  const readText = projection.text(text);
  const isNext = last ? sql`${select.id} > ${last.id}::text::${idType(idParts(model))}` : sql`true`;
  const isWanted = madeSince
    ? sql`${store.stamp("_created_at", alias)} >= ${madeSince}::timestamptz`
    : sql`true`;
  const isBlank = sql`${select.column(field)} IS NULL`;
  const isReady = waitsForValues(field) ? sql`${isDue(select, field)} AND ${text} IS NOT NULL` : sql`true`;
  const { rows } = await readSized(
    context.db,
    sql`
    SELECT ${projection.packed} AS content FROM ${select.from}
    WHERE ${isNext} AND ${isWanted} AND ${isBlank} AND ${isReady} ORDER BY ${select.id} LIMIT ${BATCH}`,
  );
  return rows.map((row) => ({
    id: String(readId(row)),
    version: Number(readVersion(row)),
    text: readText(row),
  }));
}

async function valueMaker(
  context: Context,
  { model, field }: OwnedField,
): Promise<(blanks: Blank[]) => Promise<unknown[]>> {
  if (fieldTypes[field.type].autoFill === "counter") {
    return (blanks) =>
      nextNumbers(
        context,
        field,
        blanks.map(({ text }) => text ?? ""),
      );
  }
  if (!makesValues(field)) return async (blanks) => blanks.map(() => asIn(model, field).default);
  const slugs = await SlugMaker.for(context, field);
  return async (blanks) => blanks.map(({ text }) => slugs.make(text ?? "") || null);
}

/** Old versions get the value too, so that history shows no edit that nobody made. */
async function storeValues(
  context: Context,
  { model, field }: OwnedField,
  blanks: Blank[],
  values: unknown[],
): Promise<number> {
  const filled = blanks.flatMap((blank, index) =>
    values[index] === null ? [] : { ...blank, value: values[index] },
  );
  const byId = new Map(filled.map(({ id, value }) => [id, value]));
  const select = new Select(context, model, store.oldVersions(model));
  const old = await context.db.$queryRaw<{ id: string; version: string }[]>`
    SELECT ${select.id}::text, ${select.source.alias}.version::text FROM ${select.from}
    WHERE ${select.hasId([...byId.keys()])} AND ${select.column(field)} IS NULL`;
  const past = old.map(({ id, version }) => ({
    id,
    version: Number(version),
    value: byId.get(id),
    isOld: true,
  }));
  const all = [...filled.map((blank) => ({ ...blank, isOld: false })), ...past];
  await store.fillSlot(
    context.db,
    model,
    field,
    all.map((one) => ({ ...one, unconverted: null })),
  );
  return filled.length;
}

/** An undo gives `madeSince`: a record older than the change that it takes back goes back to what it had. */
export async function fillOlderRecords(
  after: Context,
  fills: OwnedField[],
  madeSince?: string,
): Promise<Step[]> {
  const steps: Step[] = [];
  for (const fill of fills) {
    const { model, field } = fill;
    const valuesFor = await valueMaker(after, fill);
    const fillAll = async (relation: Sql): Promise<number> => {
      let count = 0;
      for (let last: Blank | undefined; ;) {
        const blanks = await readBlanks(after, fill, relation, { last, madeSince });
        if (blanks.length === 0) return count;
        count += await storeValues(after, fill, blanks, await valuesFor(blanks));
        last = blanks.at(-1);
      }
    };
    const records = await fillAll(store.relation(model));
    // A number that waits is given by the restore, so that a record which stays in the trash leaves no gap.
    if (!waitsForValues(field)) {
      await fillAll(sql`(SELECT * FROM ${store.oldVersions(model)} old WHERE trashed_with IS NOT NULL)`);
    }
    if (records > 0) steps.push({ action: "fillField", model: model.key, field: field.key, records });
  }
  return steps;
}
