import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { isKey } from "../../models/keys";
import { hasSecret, isHashOrKey } from "../../models/tables/secret-columns";
import { type AdoptedModel, isAdopted, isSameTable, keyNames, type Table } from "../../models/tables";
import type { Sample } from "../../store/tables/sample";
import { type Adoptee, type Guess, guessFields } from "./guess-fields";
import { columnNames, type Match, matchFields } from "./match-fields";
import { keyFor, takeKey } from "./naming";

/** Every table that will be adopted, with its model's key and those of its fields and reverses. */

export type NamedMatch = Match & { key: string; reverse?: string };

export interface Entry extends Adoptee {
  model?: AdoptedModel;
  /** The keys of its fields and of the reverses that lead from it. */
  taken: Set<string>;
  /** What was guessed from the table as it was. */
  before: Guess[];
  matches: NamedMatch[];
  removed: Field[];
}

/** Real tables choose before views, and `public` before other schemas. */
const rank = ({ kind, schema, name }: Table): number =>
  4 * Number(kind !== "table") + 2 * Number(schema !== "public") + Number(!isKey(name));

function knownEntry(catalog: Catalog, model: AdoptedModel, now = model.table): Entry {
  const names = columnNames(model.table, now);
  // A secret is a model's key only because an administrator wanted it so.
  const chosen = hasSecret(model.table, model.table.key) ? keyNames(model.table) : model.table.declaredKey;
  const declared = chosen?.map((name) => names.get(name));
  const declaredKey = declared?.every((name) => name !== undefined) ? declared : undefined;
  const taken = new Set([...model.fields, ...catalog.relationsOf(model)].map(({ key }) => key));
  return {
    key: model.key,
    table: { ...now, declaredKey },
    model,
    taken,
    before: [],
    matches: [],
    removed: [],
  };
}

function newEntries(catalog: Catalog, tables: Table[]): Entry[] {
  const taken = new Set(catalog.models.map(({ key }) => key));
  return tables
    .toSorted((a, b) => rank(a) - rank(b))
    .map((table): Entry => {
      const plain = keyFor(table.name, "table");
      const key = takeKey(
        taken,
        [table.prisma?.name ?? plain, plain, `${keyFor(table.link ?? table.schema, "schema")}_${plain}`],
        "table",
      );
      return { key, table, taken: new Set(), before: [], matches: [], removed: [] };
    });
}

/** A field that has its column's old name takes the new one. A column whose name is a key gets that before any other. */
function nameFields({ taken, removed }: Entry, matches: Match[]): NamedMatch[] {
  const keptKey = ({ field, guess, was }: Match): string | undefined =>
    guess.columns?.length === 1 && field?.key === was?.names[0] && was?.names[0] !== guess.names[0]
      ? undefined
      : field?.key;
  const turn = ({ guess: { columns } }: Match): number =>
    columns?.length === 1 ? Number(!isKey(columns.join())) : 2;
  const namesFor = ({ guess: { prismaName, names } }: Match): string[] =>
    prismaName ? [prismaName, ...names] : names;
  for (const { key } of removed) taken.delete(key);
  const keys = new Map(
    matches
      .toSorted((a, b) => turn(a) - turn(b))
      .map((match) => [match, keptKey(match) ?? takeKey(taken, namesFor(match), "field")]),
  );
  return matches.map((match) => ({ ...match, key: keys.get(match) ?? "" }));
}

function nameReverses(entries: Entry[]): void {
  for (const match of entries.flatMap(({ matches }) => matches)) {
    const { guess, field, was } = match;
    const target = entries.find((entry) => entry === guess.target);
    const isUnnamed = !field || (was && was.target?.key !== target?.key && !field.settings.reverse);
    if (target && guess.reverses && isUnnamed) {
      match.reverse = takeKey(target.taken, guess.reverses, "related");
    }
  }
}

/** By its name, or because its values are password hashes or keys. An id is not judged by its values. */
export function holdsSecret({ table, sample = [] }: Entry, names: string[] = []): boolean {
  const values = names.flatMap((name) =>
    keyNames(table).includes(name) ? [] : sample.flatMap((row) => row[name] || []),
  );
  return hasSecret(table, names) || values.filter(isHashOrKey).length > values.length / 2;
}

/** Those that are not read afresh are here too, since a new table may give them a reference or a many-to-many. */
export function entriesFor(
  catalog: Catalog,
  fresh: Table[],
  gone: AdoptedModel[],
  samples: Map<Table, Sample>,
): Entry[] {
  const adopted = catalog.models.filter(isAdopted);
  const staying = adopted.filter((model) => !gone.includes(model));
  const entries = [
    ...staying.map((model) =>
      knownEntry(
        catalog,
        model,
        fresh.find((table) => isSameTable(table, model.table)),
      ),
    ),
    ...newEntries(
      catalog,
      fresh.filter((table) => !staying.some((model) => isSameTable(model.table, table))),
    ),
  ];
  for (const entry of entries) {
    const { model, table } = entry;
    entry.sample = [...samples].find(([sampled]) => isSameTable(sampled, table))?.[1];
    const after = guessFields(entries, entry);
    entry.before = model ? guessFields(adopted, model) : [];
    const matching = model && matchFields(catalog, model, table, [entry.before, after]);
    entry.removed = matching?.removed ?? [];
    const named = nameFields(entry, matching?.matches ?? after.map((guess) => ({ guess })));
    // A reference shows its target's id, and not the column that leads to it.
    entry.matches = named.filter(
      ({ field, guess }) => field || guess.target || !holdsSecret(entry, guess.columns),
    );
  }
  nameReverses(entries);
  return entries;
}
