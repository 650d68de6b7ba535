import { fieldTypes } from "@/lib/fields";
import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import {
  type FieldState,
  inCurrencyOf,
  type Preview,
  type RecordData,
  type RecordInput,
  valueOf,
  type Values,
} from "@/lib/records/record";
import { fieldUi } from "../../fields";
import { readDraft, toDraft } from "../../fields/drafts";
import { MAX_LINKS } from "../../fields/reference/links-draft";
import { chosenIn } from "../../fields/reference/unchosen";

/** A form edits parts: its record, and each inline row. All their inputs live in one react-hook-form. */

export interface Part {
  /** Unique in the form, and the start of its inputs' names. */
  name: string;
  model: ModelView;
  /** The fields that have an input. */
  inputs: FieldView[];
  /** As it was last saved or loaded. */
  record?: RecordData;
  preview: Preview;
}

export const SHAPE = `mostLinks=${MAX_LINKS}`;

export interface Row extends Part {
  relation: string;
  isRemoved?: boolean;
  /** Saved, but not fetched again yet. Its id or version is unknown, so it is read-only. */
  isStale?: boolean;
}

export function isOwned(main: Part, row: Row): boolean {
  const via = main.model.relations.find(({ key }) => key === row.relation)?.via;
  return row.model.fields.find(({ key }) => key === via)?.settings.onDelete === "cascade";
}

/** A copy gets copies of the rows that the record owns, and the new ones. Any other stays with the original. */
export function staysWithOriginal(main: Part, row: Row): boolean {
  return row.record !== undefined && !isOwned(main, row);
}

/** What changes in some parts, by their names. Null drops a row. */
export type Moves = Map<string, Partial<Row> | null>;

/** What moves a part to a newer version of its record. */
export function movedTo(
  { preview }: Pick<Part, "preview">,
  record: RecordData,
): Required<Pick<Part, "record" | "preview">> {
  return { record, preview: { values: record.values, fields: preview.fields } };
}

export function afterMoves<Moved extends Pick<Part, "name">>(rows: Moved[], moves: Moves): Moved[] {
  return rows.flatMap((row) => (moves.get(row.name) === null ? [] : { ...row, ...moves.get(row.name) }));
}

/** Whether a new record's value is unknown until it is saved, unless one is typed. */
export function isGivenOnSave({ model, record }: Part, field: FieldView): boolean {
  return (
    !record &&
    (fieldTypes[field.type].autoFill === "counter" ||
      field.random === true ||
      (model.table !== undefined && field.derived))
  );
}

/** The rows that are stored now, by the key of their relation. */
export type StoredRows = [relation: string, records: RecordData[]][];

export type Drafts = Record<string, unknown>;

/** What is typed, and in which inputs. */
export interface Typing {
  drafts: Drafts;
  edited: ReadonlySet<string>;
  locale: Locale;
}

/** Not named by the field's key, because react-hook-form refuses names such as `constructor`. */
export function draftName(part: Pick<Part, "name">, { id }: FieldView): string {
  return `${part.name}_${id}`;
}

/** react-hook-form reads dots, commas and brackets in a name as a path, and an id may hold any of them. */
export function rowName(relation: string, { id }: RecordData): string {
  return `row_${relation}_${id.replace(/[^a-z\d]/g, (character) => `U${character.charCodeAt(0)}U`)}`;
}

/** A field in the currency that the part's unsaved values give it. */
export function shownField(
  { preview, record }: Pick<Part, "preview" | "record">,
  field: FieldView,
): FieldView {
  return inCurrencyOf(preview.currencies || preview.formatted ? preview : record, field);
}

export function shownDraft(part: Part, field: FieldView, locale: Locale): unknown {
  const value = valueOf(part.preview.values, field.key);
  return toDraft(field, (value && fieldUi[field.valueType].rounded?.(value as never)) ?? value, locale);
}

export function stateOf(part: Part, field: FieldView): FieldState {
  if (part.record?.access?.hidden.includes(field.key)) return { visible: false, required: false, fits: true };
  return valueOf(part.preview.fields, field.key) ?? { visible: true, required: field.required, fits: true };
}

/** An unticked checkbox is an answer. */
export function isUnticked(field: FieldView, value: unknown): boolean {
  return kindOf(field.valueType) === "boolean" && field.required && value === null;
}

/** What the user has changed in one part, as the API takes it. */
export function typedValues(part: Part, { drafts, edited, locale }: Typing): Values {
  const entries = part.inputs.flatMap((field) => {
    const name = draftName(part, field);
    const { value = null, problem } = readDraft(field, chosenIn(drafts[name]), locale);
    // A hidden input is not validated, so text in it that does not parse must not clear the field.
    if (problem && !stateOf(part, field).visible) return [];
    if (edited.has(name)) return [[field.key, isUnticked(field, value) ? false : value]];
    // A new row's default may not have arrived yet, and must not be overruled.
    return stateOf(part, field).visible && isUnticked(field, valueOf(part.preview.values, field.key))
      ? [[field.key, false]]
      : [];
  });
  return Object.fromEntries(entries);
}

export interface Request {
  input: RecordInput;
  /** Each part under the prefix of its problems' paths, such as `lines.create.2.`. */
  places: Map<string, Part>;
  /** The rows that it removes, by paths such as `lines.delete.0`. */
  removals: Map<string, Row>;
}

export function requestFor(main: Part, rows: Row[], typing: Typing): Request {
  const places = new Map<string, Part>([["", main]]);
  const removals = new Map<string, Row>();
  const inputOf = (part: Part): RecordInput => ({
    id: part.record?.id,
    version: part.record?.version,
    values: typedValues(part, typing),
  });
  const children = [...new Set(rows.map(({ relation }) => relation))].map((key) => {
    const own = rows.filter(({ relation, isStale }) => relation === key && !isStale);
    const listed = (verb: string, parts: Row[]): RecordInput[] =>
      parts.map((row, index) => {
        places.set(`${key}.${verb}.${index}.`, row);
        return inputOf(row);
      });
    const kept = own.filter(({ isRemoved }) => !isRemoved);
    const gone = own.filter(({ isRemoved }) => isRemoved);
    for (const [index, row] of gone.entries()) removals.set(`${key}.delete.${index}`, row);
    return [
      key,
      {
        create: listed(
          "create",
          kept.filter(({ record }) => !record),
        ),
        update: listed(
          "update",
          kept.filter(({ record }) => record),
        ),
        delete: gone.map(({ record }) => ({ id: record?.id, version: record?.version })),
      },
    ];
  });
  const model = main.record && main.record.model !== main.model.key ? main.model.key : undefined;
  return {
    input: {
      ...inputOf(main),
      model,
      refreshDefaults: true,
      children: children.length > 0 ? Object.fromEntries(children) : undefined,
    },
    places,
    removals,
  };
}

/** The previews in an answer, by the name of the part that each is for. */
export function previewsByPart({ places }: Request, answer: Preview): Map<string, Preview> {
  return new Map(
    [...places].flatMap(([path, { name }]): [string, Preview][] => {
      const [key = "", verb, index] = path.split(".");
      const preview = path
        ? valueOf(answer.children ?? {}, key)?.[verb as "create" | "update"][Number(index)]
        : answer;
      return preview ? [[name, preview]] : [];
    }),
  );
}
