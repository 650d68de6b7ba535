import { fieldTypes } from "../../fields";
import { kindOf } from "../../fields/traits";
import type { Locale } from "../../i18n/locale";
import { labelOf } from "../../i18n/text";
import { digitsOf, isExactNumber, sameJson, stringifyJson } from "../../json";
import { BATCH_BYTES } from "../../batches";
import { limits } from "../../limits";
import { asIn, type Field, fieldByKey, type Model } from "../../models/definitions";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { findRecords } from "../../records/read";
import { type RecordData, valueOf } from "../../records/record";
import { messagesIn } from "../../i18n/messages";
import { idsIn, isReference } from "./digests";

export interface FieldChange {
  /** A field's key, `_model` or `_draft`. */
  key: string;
  label: string;
  /** As the API gives values. One that is too long to list is left out, and only its text is given. */
  from?: unknown;
  to?: unknown;
  /** As people read them. */
  fromText: string;
  toText: string;
}

/** The title is the one that the record has before the import. */
export interface RecordChange extends RecordLink {
  row: number;
  fields: FieldChange[];
}

interface Noted {
  row: number;
  before: RecordData;
  keys: string[];
}

const LONGEST_VALUE = 1_000;
const LONGEST_TEXT = 200;
const LEAD_IN = 30;

function listed(value: unknown): unknown {
  if (stringifyJson(value).length > LONGEST_VALUE) return undefined;
  // A job's result is plain JSON, which would round a long number.
  if (isExactNumber(value)) return digitsOf(value);
  return stringifyJson(value) === JSON.stringify(value) ? value : undefined;
}

/** Two long texts are cut to the part where they begin to differ. */
function excerpts(from: string, to: string): Pick<FieldChange, "fromText" | "toText"> {
  let same = 0;
  while (same < from.length && from[same] === to[same]) same += 1;
  const start = Math.max(from.length, to.length) > LONGEST_TEXT ? Math.max(0, same - LEAD_IN) : 0;
  const cut = (text: string): string =>
    `${start > 0 ? "…" : ""}${text.slice(start, start + LONGEST_TEXT)}${text.length > start + LONGEST_TEXT ? "…" : ""}`.toWellFormed();
  return { fromText: cut(from), toText: cut(to) };
}

/** The first records that a dry run updates, with their values before and after, as the actor may read them. */
export class ChangeList {
  private readonly noted: Noted[] = [];
  private characters = 0;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly locale: Locale,
  ) {}

  note(row: number, before: RecordData, keys: string[], sent: unknown): void {
    if (this.noted.length >= limits.importChanges || this.characters > BATCH_BYTES) return;
    const values = Object.fromEntries(Object.entries(before.values).filter(([key]) => keys.includes(key)));
    this.characters += stringifyJson([values, sent]).length;
    this.noted.push({ row, before: { ...before, values }, keys });
  }

  /** Call it when everything is saved, and before that is rolled back. */
  async read(): Promise<RecordChange[]> {
    const { context, model, noted } = this;
    const ids = noted.map(({ before }) => before.id);
    const keys = [...new Set(noted.flatMap((one) => one.keys))];
    const afters = await findRecords(context, context.catalog.rootOf(model), ids, { keys });
    const changes = noted.flatMap(({ row, before, keys: edited }): RecordChange[] => {
      const { id, model: key, title } = before;
      const after = afters.get(id);
      if (after?.version === before.version) return [];
      return [{ row, id, model: key, title, fields: after ? this.compare(before, after, edited) : [] }];
    });
    return changes.sort((a, b) => a.row - b.row);
  }

  private compare(before: RecordData, after: RecordData, keys: string[]): FieldChange[] {
    const { locale } = this;
    const { common, importing } = messagesIn(locale.language);
    const [was, is] = [before, after].map(({ model }) => this.context.catalog.model(model)) as [Model, Model];
    const changes: FieldChange[] = [];
    if (was !== is) {
      const texts = excerpts(labelOf(was, locale), labelOf(is, locale));
      changes.push({ key: "_model", label: importing.system._model, from: was.key, to: is.key, ...texts });
    }
    if (before.draft !== after.draft) {
      const texts = after.draft ? excerpts(common.no, common.yes) : excerpts(common.yes, common.no);
      changes.push({
        key: "_draft",
        label: importing.system._draft,
        from: !after.draft,
        to: !!after.draft,
        ...texts,
      });
    }
    for (const key of keys) {
      const field = fieldByKey(is, key);
      const from = field && was.fields.includes(field) ? valueOf(before.values, key) : null;
      const to = valueOf(after.values, key);
      if (!field || from === undefined || to === undefined) continue;
      if (isReference(field) ? sameJson(idsIn(from), idsIn(to)) : sameJson(from, to)) continue;
      const texts = excerpts(this.textOf(field, from), this.textOf(field, to));
      changes.push({
        key,
        label: labelOf(asIn(is, field), locale),
        from: listed(from),
        to: listed(to),
        ...texts,
      });
    }
    return changes;
  }

  private textOf({ type, settings }: Field, value: unknown): string {
    if (value === null) return "";
    const { format, toWords = format, toText } = fieldTypes[type];
    // These are given in full, since a shortened form could hide the difference.
    const isWhole = ["datetime", "time", "json"].includes(kindOf(type) ?? "") || fieldTypes[type].prose;
    return (isWhole ? toText : toWords)(value, settings, this.locale);
  }
}
