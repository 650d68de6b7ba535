import { writeFormula } from "../../formula/saved";
import { humanize } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { type AdoptedModel, nameOnly, readOnlyCause, type Table } from "../../models/tables";
import type { TableUsage } from "../../store/tables/usage";
import { entriesFor, type Entry, type NamedMatch } from "./entries";
import { asHelp } from "./guess-column";
import { linkEnds } from "./guess-fields";
import { guessFilling } from "./guess-filling";
import { guessList, guessTitle, type KeyedGuess } from "./guess-layout";
import { changedProperties } from "./match-fields";
import { labelFor } from "./naming";

/** Writes the blueprint that adopts tables, so that adopting is planned, checked, logged and undone like any change. */

function fieldPatch({ guess, field, was, key, reverse }: NamedMatch): object {
  const label = labelFor(guess.title ?? key, key);
  const common = { key, column: guess.columns, reverse };
  if (!field) return { ...common, label, ...guess.properties };
  const changed = was && changedProperties(guess, field, was);
  return {
    ...common,
    renamedFrom: field.key,
    label: reverse && !field.label ? label : undefined,
    ...changed,
  };
}

const withKeys = ({ matches }: Entry): KeyedGuess[] => matches.map(({ guess, key }) => ({ ...guess, key }));

/** The children that go with a record are edited in its form, but not the links that a many-to-many shows already. */
function inlinesOf(entries: Entry[], owner: Entry): string[] | undefined {
  const owned = entries.flatMap((child) =>
    child.matches
      .filter(({ guess }) => guess.target === owner && guess.properties.onDelete === "cascade")
      .map(({ reverse = "" }) => ({ reverse, isShown: !linkEnds(entries, child) && !readOnlyCause(child) })),
  );
  return owned.every(({ isShown }) => isShown)
    ? undefined
    : owned.flatMap(({ reverse, isShown }) => (isShown ? reverse : []));
}

function newModel(entries: Entry[], entry: Entry): object {
  const { key, table } = entry;
  const group = table.link ?? (table.schema === "public" ? undefined : table.schema);
  const inlines = inlinesOf(entries, entry);
  return {
    label: labelFor(table.name, key),
    help: asHelp(table.comment),
    group: group && humanize(group),
    title: guessTitle(table, withKeys(entry)),
    list: guessList(table, withKeys(entry)),
    form: inlines && { inlines },
  };
}

/** A title or help text is guessed again unless someone has edited it. */
function knownModel(catalog: Catalog, model: AdoptedModel, entry: Entry): object {
  const before = entry.before.flatMap((guess) => {
    const key = model.fields.find(({ columns }) => columns && `${columns}` === `${guess.columns}`)?.key;
    return key ? { ...guess, key } : [];
  });
  const anew = (
    given: unknown,
    was: string | undefined,
    now: string | undefined,
  ): string | null | undefined => (given === was && given !== now ? (now ?? null) : undefined);
  const title = model.formulas.title && writeFormula(model.formulas.title, catalog);
  return {
    title: anew(title, guessTitle(model.table, before), guessTitle(entry.table, withKeys(entry))),
    help: anew(model.help, asHelp(model.table.comment), asHelp(entry.table.comment)),
  };
}

/** `fresh` are the tables to adopt or adopt again. `gone` are the models whose tables no longer exist. */
export function adoptionBlueprint(
  catalog: Catalog,
  fresh: Table[],
  gone: AdoptedModel[],
  usages: Map<Table, TableUsage>,
): { models: object[] } {
  const removal = ({ key }: { key: string }): object => ({ key, remove: true });
  const entries = entriesFor(catalog, fresh, gone);
  guessFilling(entries, usages);
  const models = entries.map((entry) => {
    const { key, table, model, matches, removed } = entry;
    // A blueprint that names every field also sets their order, so existing fields are listed in their current order.
    const place = ({ field }: NamedMatch): number =>
      model?.fields.findIndex((other) => other === field) ?? -1;
    const ordered = [
      ...matches.filter(({ field }) => field).sort((a, b) => place(a) - place(b)),
      ...matches.filter(({ field }) => !field),
    ];
    return {
      key,
      table: { ...nameOnly(table), key: table.declaredKey ?? null },
      ...(model ? knownModel(catalog, model, entry) : newModel(entries, entry)),
      fields: [...removed.map(removal), ...ordered.map(fieldPatch)],
    };
  });
  return { models: [...gone.map(removal), ...models] };
}
