import { createHash } from "node:crypto";
import type { Db } from "../../db/client";
import { joined, type Sql, sql, trusted } from "../../db/sql";

/**
 * PostgreSQL trusts that text sorts and folds for ever as it did when an index was built. That changes with ICU, the C
 * library, the rules of `unaccent` and PostgreSQL's own Unicode tables.
 */

// Unicode's first two planes, without surrogates and the large scripts that have no case or accents.
const CHARACTERS = sql`
  SELECT chr(point) AS one FROM (VALUES (32, 13311), (42560, 44031), (63744, 73727), (118784, 131071)) block (low, high),
    generate_series(low, high) point`;

// Latin, Greek and Cyrillic, punctuation, some emoji, and what a language or the order of numbers sets apart.
const SAMPLES = sql`
  SELECT chr(point) AS one FROM (VALUES (32, 1279), (8192, 8399), (128512, 128591)) block (low, high),
    generate_series(low, high) point
  UNION ALL VALUES ('a2'), ('a10'), ('ch'), ('cz'), ('a b'), ('ab'), ('a-c')`;

interface Collation {
  name: string;
  recorded: string | null;
  actual: string | null;
  isOwn: boolean;
}

function usedCollations(db: Db): Promise<Collation[]> {
  return db.$queryRaw`
    SELECT format('%s.%I', collnamespace::regnamespace, collname) AS name, collversion AS recorded,
      pg_collation_actual_version(oid) AS actual, collnamespace = 'fieldhouse'::regnamespace AS "isOwn"
    FROM pg_collation WHERE collnamespace = 'fieldhouse'::regnamespace OR oid = '"und-x-icu"'::regcollation
    ORDER BY collname COLLATE "C"`;
}

async function textFingerprint(db: Db): Promise<string> {
  const collations = await usedCollations(db);
  const [{ trigrams }] = await db.$queryRaw<[{ trigrams: string }]>`
    SELECT extnamespace::regnamespace::text AS trigrams FROM pg_extension WHERE extname = 'pg_trgm'`;
  const order = (name: string): Sql =>
    sql`(SELECT string_agg(one, '' ORDER BY one COLLATE ${trusted(name)}) FROM sample)`;
  const behaviours = [
    sql`fieldhouse.fold_accents(everything) COLLATE "default"`,
    sql`upper(everything COLLATE "und-x-icu") COLLATE "default"`,
    sql`normalize(everything, NFKD)`,
    sql`${trusted(trigrams)}.show_trgm(everything)::text`,
    sql`(SELECT string_agg(fieldhouse.searchable(one) || fieldhouse.comparable_email('A' || one), '') FROM sample)`,
    ...['"default"', ...collations.map(({ name }) => name)].map(order),
  ];
  const server = await db.$queryRaw`
    WITH sample AS (${SAMPLES})
    SELECT current_setting('server_version_num')::int / 10000 AS major, datcollversion AS recorded,
      pg_database_collation_actual_version(oid) AS actual,
      ARRAY[${joined(behaviours.map((text) => sql`encode(sha256(convert_to(${text}, 'UTF8')), 'hex') COLLATE "C"`))}] AS digests
    FROM pg_database, (SELECT string_agg(one, ' ') AS everything FROM (${CHARACTERS}) characters) whole
    WHERE datname = current_database()`;
  return createHash("sha256")
    .update(JSON.stringify([collations, server]))
    .digest("hex");
}

/** `unknown` is for a new site, and for one of an earlier release. */
export async function textFingerprintState(db: Db): Promise<"same" | "changed" | "unknown"> {
  const stored = (await db.site.findFirst())?.textFingerprint;
  if (!stored) return "unknown";
  return stored === (await textFingerprint(db)) ? "same" : "changed";
}

export async function storeTextFingerprint(db: Db): Promise<void> {
  await db.site.updateMany({ data: { textFingerprint: await textFingerprint(db) } });
}

/** Ends PostgreSQL's warnings. Those about shared collations stay if another program's indexes may need them. */
export async function refreshCollationVersions(db: Db): Promise<void> {
  const [{ database, mayRefreshAll, isStale }] = await db.$queryRaw<
    [{ database: string; mayRefreshAll: boolean; isStale: boolean }]
  >`
    SELECT quote_ident(datname) AS database, (datcollversion <> pg_database_collation_actual_version(oid)) IS TRUE AS "isStale",
      current_setting('is_superuser')::boolean AND NOT EXISTS (
        SELECT FROM pg_indexes WHERE schemaname !~ '^(pg_|fieldhouse(_data|_jobs)?$)'
      ) AS "mayRefreshAll"
    FROM pg_database WHERE datname = current_database()`;
  for (const { name, recorded, actual, isOwn } of await usedCollations(db)) {
    if (recorded && actual && recorded !== actual && (isOwn || mayRefreshAll)) {
      await db.$executeRaw`ALTER COLLATION ${trusted(name)} REFRESH VERSION`;
    }
  }
  if (isStale && mayRefreshAll) {
    await db.$executeRaw`ALTER DATABASE ${trusted(database)} REFRESH COLLATION VERSION`;
  }
}
