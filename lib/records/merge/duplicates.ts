import type { Actor } from "../../access/actor";
import { visibleNames } from "../../access/names";
import { readableModel, rightsOf } from "../../access/rights";
import { withReplica } from "../../db/replica";
import { joined, quoted, type Sql, sql, trusted } from "../../db/sql";
import { isEmail } from "../../fields/traits";
import { type Expression, root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { limits } from "../../limits";
import type { Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { type Problem, quotable, type RecordLink, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { asText } from "../../query/projection";
import { recordLinksById } from "../../query/sample";
import { Select, type Where } from "../../query/select";
import { withUserValues } from "../../query/user-values";
import { rethrowTableError } from "../adopted/errors";
import { reading } from "../context";
import { DEFAULT_PAGE_SIZE } from "../read";
import { checkLimit, checkSelection, type Selection } from "../read/selection";
import { canCompare } from "./comparable";

/** Finds likely duplicates. Each record gets two keys and is grouped by them, so no two records are ever compared. */

export interface DuplicatesRequest extends Pick<Selection, "filter" | "search"> {
  /** The keys of the fields that must all be alike. By default, the title. */
  by?: string[];
  /** Whether words that are spelt nearly alike count as the same. */
  similar?: boolean;
  cursor?: string;
  limit?: number;
}

export interface DuplicateGroup {
  count: number;
  /** The first few, oldest first. */
  records: RecordLink[];
}

export interface Duplicates {
  items: DuplicateGroup[];
  /** How many groups there are, on all pages. */
  total: number;
  next: string | null;
}

/** Texts that agree this far are alike enough, and the rest would only cost time. */
const COMPARED_LENGTH = 300;

/** After a word's first letter, spellings of one name differ mostly in these. */
const WEAK_LETTERS = "aeiouyhаеиоуыэюяاويىةه";

const DOUBLED_LETTERS = "bcdfgklmnprstzклмнпрстф";

/** A text's words, with single spaces between them. */
function words(text: Sql): Sql {
  const folded = sql`fieldhouse.searchable(left(${text}, ${trusted(String(COMPARED_LENGTH))})) COLLATE "und-x-icu"`;
  return sql`btrim(regexp_replace(replace(${folded}, ${quoted("'")}, ''), '[^[:alnum:]]+', ' ', 'g'))`;
}

/** What is left of words without the letters in which spellings vary. Digits all stay. */
function skeleton(text: Sql): Sql {
  // A pattern with a back reference takes several times as long as all of these.
  const single = [...DOUBLED_LETTERS].reduce(
    (rest, letter) => sql`replace(${rest}, ${quoted(letter + letter)}, ${quoted(letter)})`,
    text,
  );
  return sql`regexp_replace(${single}, ${quoted(`\\Y[${WEAK_LETTERS}]+`)}, '', 'g')`;
}

function inOrder(text: Sql): Sql {
  return sql`array_to_string(ARRAY(SELECT unnest(string_to_array(${text} COLLATE "C", ' ')) ORDER BY 1), '')`;
}

/** The two keys of every record that has anything to compare. One ignores spacing, and the other word order. */
function keyed(context: Context, model: Model, where: Where, by: Expression[], similar: boolean): Sql {
  const select = new Select(context, model);
  const condition = where(select);
  const parts = by.map((value, index) => {
    const [name, text] = [trusted(`part_${index}`), select.value(asText(value))];
    const isWords = value.type.kind === "text" && !isEmail(value.type.source?.type ?? "text");
    const spelt = similar ? skeleton : (same: Sql) => same;
    return {
      column: sql`coalesce(${isWords ? words(text) : sql`lower(${text})`}, '') AS ${name}`,
      name,
      joined: sql`${isWords ? spelt(sql`replace(${name}, ' ', '')`) : name} COLLATE "C"`,
      sorted: sql`${isWords ? inOrder(spelt(name)) : name} COLLATE "C"`,
    };
  });
  const all = (part: keyof (typeof parts)[number]): Sql => joined(parts.map((one) => one[part]));
  const hash = (part: "joined" | "sorted"): Sql => sql`hash_array_extended(ARRAY[${all(part)}], 0)`;
  // The offset keeps each text from being worked out once for every use.
  return sql`
    SELECT id, ${hash("joined")} AS joined, ${hash("sorted")} AS sorted
    FROM (SELECT ${select.id} AS id, ${all("column")} FROM ${select.from} WHERE ${condition} OFFSET 0) texts
    WHERE octet_length(concat(${all("name")})) > 0`;
}

interface Found {
  total: number;
  groups: { key: string; count: number; ids: string[] }[];
}

/** A group is known by its least key, which does not change when other groups are merged. */
async function findGroups(
  { db }: Context,
  keys: Sql,
  after: string | undefined,
  limit: number,
): Promise<Found> {
  const [found] = await db.$queryRaw<[Found]>`
    WITH keyed AS MATERIALIZED (${keys}),
    alike AS (
      SELECT * FROM keyed WHERE joined IN (SELECT joined FROM keyed GROUP BY 1 HAVING count(*) > 1)
      UNION SELECT * FROM keyed WHERE sorted IN (SELECT sorted FROM keyed GROUP BY 1 HAVING count(*) > 1)
    ),
    once AS (SELECT id, joined, sorted, min(sorted) OVER (PARTITION BY joined) AS key FROM alike),
    twice AS (SELECT id, joined, min(key) OVER (PARTITION BY sorted) AS key FROM once),
    groups AS MATERIALIZED (
      SELECT key, count(*)::int AS count, (array_agg(id::text ORDER BY id))[1:${trusted(String(limits.comparedRecords))}] AS ids
      FROM (SELECT id, min(key) OVER (PARTITION BY joined) AS key FROM twice) placed GROUP BY key HAVING count(*) > 1
    )
    SELECT (SELECT count(*)::int FROM groups) AS total, to_json(ARRAY(
      SELECT json_build_object('key', key::text, 'count', count, 'ids', ids) FROM groups
      WHERE ${after === undefined ? sql`true` : sql`key > ${after}::numeric`} ORDER BY key LIMIT ${limit}
    )) AS groups`;
  return found;
}

function comparedValues(context: Context, model: Model, keys: string[], problems: Problem[]): Expression[] {
  const [names, subject] = [visibleNames(rightsOf(context)), root("subject", model)];
  if (keys.length === 0) return [Formulas.of(context.catalog).title(subject)];
  if (keys.length > limits.comparedFields) {
    problems.push({ path: "by", code: "too_many_compared", params: { max: limits.comparedFields } });
    return [];
  }
  return keys.flatMap((key) => {
    const value = names.named(subject, key)?.expression;
    if (value && canCompare(value.type.kind)) return value;
    problems.push(
      value
        ? { path: "by", code: "not_comparable", params: { name: quotable(key) } }
        : { path: "by", code: "unknown_field", params: unknownName(key, [...names.keysOf(subject)]) },
    );
    return [];
  });
}

async function findIn(context: Context, modelKey: string, request: DuplicatesRequest): Promise<Duplicates> {
  const { by = [], similar = false, cursor, limit = DEFAULT_PAGE_SIZE } = request;
  const model = readableModel(context, modelKey);
  const problems: Problem[] = [];
  const { filter, where } = await checkSelection(context, model, request, problems);
  const values = comparedValues(context, model, by, problems);
  checkLimit(limit, problems);
  if (cursor !== undefined && !/^-?\d{1,19}$/.test(cursor)) {
    problems.push({ path: "cursor", code: "bad_cursor" });
  }
  refuseIfAny(400, problems);

  const informed = await withUserValues(context, model, filter);
  const keys = keyed(informed, model, where, values, similar);
  const { total, groups } = await findGroups(context, keys, cursor, limit + 1);
  const page = groups.slice(0, limit);
  const links = await recordLinksById(
    context,
    model,
    page.flatMap(({ ids }) => ids),
  );
  return {
    items: page.map(({ count, ids }) => ({ count, records: ids.flatMap((id) => links.get(id) ?? []) })),
    total,
    next: groups.length > limit ? (page.at(-1)?.key ?? null) : null,
  };
}

export async function findDuplicates(
  actor: Actor,
  modelKey: string,
  request: DuplicatesRequest = {},
): Promise<Duplicates> {
  return findIn(await withReplica(await reading(actor)), modelKey, request).catch(rethrowTableError);
}
