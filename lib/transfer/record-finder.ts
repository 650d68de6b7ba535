import { type Sql, sql } from "../db/sql";
import { comparableText, isStorable } from "../fields/text";
import { plainText } from "../formula/functions/conversions";
import { root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Field, Model } from "../models/definitions";
import { asSeen, type Context } from "../query/context";
import { Select } from "../query/select";
import { store } from "../store";

/** Finds the readable records that cells refer to. An export uses it to check that an import would find them again. */

/** How a cell refers to a record. `Acme #12` has a title and an id. */
export interface RecordName {
  text: string;
  title?: string;
  id?: string;
}

interface Found {
  text: string;
  id: string;
  /** Another record with the same text, which is enough to detect that the text is ambiguous. */
  otherId: string | null;
}

// Each lookup scans the model, so after a few the whole model is cached, unless it is too large.
const LOOKUPS_BEFORE_CACHING = 3;
const MAX_KEPT = 250_000;

/** Names are compared like email addresses: trimmed, normalised and ignoring case. */
const ignoringCase = (text: string): string => comparableText(text, "email");

const idsOf = ({ id, otherId }: Found): string[] => (otherId === null ? [id] : [id, otherId]);

export function parseRecordName(text: string): RecordName {
  const [, title, id] = /^(?:([^]*) )?#([^#]+)$/.exec(text) ?? [];
  return { text, title, id };
}

export class RecordFinder {
  private byText = new Map<string, Found[]>();
  private titlesById = new Map<string, string | null>();
  private lookups = 0;
  private hasAll = false;

  constructor(
    private readonly context: Context,
    private readonly targets: Model[],
    /** The field that the cells hold. The default is the title or the id. */
    private readonly by?: Field | "_id",
    /** The import also writes to the target model, so its records must not be cached. */
    private readonly isChanging = false,
  ) {}

  /** Must come before `find`, for each batch. */
  async prepare(recordNames: RecordName[]): Promise<void> {
    if (recordNames.length === 0) return;
    if (typeof this.by !== "object") {
      await this.readIds(recordNames.flatMap(({ text, id }) => [text.trim(), id ?? []].flat()));
    }
    if (this.hasAll || this.by === "_id") return;
    if ((this.lookups += 1) === LOOKUPS_BEFORE_CACHING && !this.isChanging) {
      this.hasAll = (await this.readTexts()) <= MAX_KEPT;
    }
    if (!this.hasAll) {
      await this.readTexts([
        ...new Set(recordNames.flatMap(({ text, title }) => [text, title ?? []].flat())),
      ]);
    }
  }

  /** The ids of the matching records. An unknown id after `#` is returned too, so that the save reports it. */
  find({ text, title, id }: RecordName): string[] {
    if (typeof this.by === "object") return [...new Set(this.withText(text))];
    const whole = new Set([
      ...this.withText(text),
      ...(this.titlesById.has(text.trim()) ? [text.trim()] : []),
    ]);
    if (whole.size > 0 || id === undefined) return [...whole];
    // The file may come from another site, where the same record has a different id.
    const titled = title === undefined || this.titlesById.get(id) === title ? [] : this.withText(title);
    return titled.length > 0 ? titled : title === undefined || this.titlesById.has(id) ? [id] : [];
  }

  private withText(text: string): string[] {
    const alike = this.byText.get(ignoringCase(text)) ?? [];
    const [first] = alike;
    if (first && alike.length === 1) return idsOf(first);
    const exact = alike.filter((found) => found.text === text);
    const same = alike.filter((found) => comparableText(found.text, "line") === comparableText(text, "line"));
    return ([exact, same].find(({ length }) => length > 0) ?? alike).flatMap(idsOf);
  }

  private selectFrom(target: Model): [Select, text: Sql] {
    const select = new Select(asSeen(this.context), target);
    const formulas = Formulas.of(this.context.catalog);
    const value =
      typeof this.by === "object"
        ? plainText(formulas.value(target, this.by))
        : formulas.title(root("subject", target));
    return [select, select.value(value)];
  }

  private async readIds(texts: string[]): Promise<void> {
    this.titlesById = new Map();
    for (const target of this.targets) {
      const ids = [...new Set(texts)].filter((text) => store.isId(target, text));
      if (ids.length === 0) continue;
      const [select, title] = this.selectFrom(target);
      const rows = await this.context.db.$queryRaw<{ id: string; title: string | null }[]>`
        SELECT ${select.id}::text, ${title} AS title FROM ${select.from} WHERE ${select.hasId(ids)}`;
      for (const row of rows) this.titlesById.set(row.id, row.title);
    }
  }

  /** Gives how many different texts it has read. */
  private async readTexts(wanted?: string[]): Promise<number> {
    this.byText = new Map();
    let count = 0;
    for (const target of this.targets) {
      const [select, text] = this.selectFrom(target);
      const isWanted = wanted
        ? sql`fieldhouse.comparable_email(text) IN (SELECT fieldhouse.comparable_email(wanted) FROM unnest(${wanted.filter(isStorable)}::text[]) wanted)`
        : sql`text IS NOT NULL`;
      const rows = await this.context.db.$queryRaw<Found[]>`
        SELECT text, min(id) AS id, nullif(max(id), min(id)) AS "otherId"
        FROM (SELECT ${select.id}::text, ${text} COLLATE "default" AS text FROM ${select.from} WHERE ${select.isFinished}) named
        WHERE ${isWanted} GROUP BY text LIMIT ${MAX_KEPT + 1}`;
      for (const row of rows) {
        const key = ignoringCase(row.text);
        // Unlike a spread, `concat` leaves no spare room in each of these many lists.
        this.byText.set(key, (this.byText.get(key) ?? []).concat(row));
      }
      count += rows.length;
    }
    return count;
  }
}
