import { namesIn, writeFormula } from "../../formula/saved";
import type { Catalog } from "../../models/catalog";
import { holdsPeople } from "../../models/tables/secret-columns";
import { type AdoptedModel, nameOnly, readOnlyCause, type Table } from "../../models/tables";
import { areUnique } from "../check/tables";
import type { Entry, NamedMatch } from "./entries";
import { asHelp } from "./guess-column";
import { linkEnds } from "./guess-fields";
import { guessList } from "./guess-layout";
import { guessTitle, type KeyedGuess, looksGuessed } from "./guess-title";
import { Labels, unlessPlain } from "./labels";
import { changedProperties } from "./match-fields";

/** Writes the blueprint that adopts tables, so that adopting is planned, checked, logged and undone like any change. */

function fieldPatch({ guess, field, was, key, reverse }: NamedMatch, labels: Labels): object {
  const label = unlessPlain(labels.field(guess, key), key);
  const common = { key, column: guess.columns, reverse };
  if (!field) return { ...common, label, ...guess.properties };
  const isRenamedByPrisma =
    was &&
    was.prismaName !== guess.prismaName &&
    field.label === unlessPlain(labels.field(was, field.key), field.key);
  const changed = was && changedProperties(guess, field, was);
  return {
    ...common,
    renamedFrom: field.key,
    label: (reverse && !field.label) || isRenamedByPrisma ? (label ?? null) : undefined,
    ...changed,
  };
}

const helpOf = ({ prisma, comment }: Table): string | undefined => asHelp(prisma?.comment ?? comment);

const withKeys = ({ matches }: Entry): KeyedGuess[] => matches.map(({ guess, key }) => ({ ...guess, key }));

const hasTitle = (entry: Entry): boolean => guessTitle(entry, withKeys(entry)).fields.length > 0;

const hasDependants = (entries: Entry[], entry: Entry): boolean =>
  entries.some(({ matches }) => matches.some(({ guess }) => guess.target === entry));

/** Applications cascade from a user to all that the user made, and from a folder to what it holds. Those are no parts. */
function isPart(entries: Entry[], owner: Entry, child: Entry, columns: string[] = []): boolean {
  if (linkEnds(entries, child) || readOnlyCause(child)) return false;
  if (holdsPeople(owner.table)) return areUnique(child.table, columns);
  return !(hasTitle(child) && hasDependants(entries, child));
}

/** The children that go with a record are edited in its form, but not the links that a many-to-many shows already. */
function inlinesOf(entries: Entry[], owner: Entry): string[] | undefined {
  const owned = entries.flatMap((child) =>
    child.matches
      .filter(({ guess }) => guess.target === owner && guess.properties.onDelete === "cascade")
      .map(({ reverse = "", guess }) => ({ reverse, isShown: isPart(entries, owner, child, guess.columns) })),
  );
  return owned.every(({ isShown }) => isShown)
    ? undefined
    : owned.flatMap(({ reverse, isShown }) => (isShown ? reverse : []));
}

/** A line goes with its owner, and has neither a name nor dependants of its own. */
function isLine(entries: Entry[], entry: Entry): boolean {
  const isOwned = entry.matches.some(
    ({ guess: { target, properties } }) =>
      target !== entry && properties.onDelete === "cascade" && properties.required,
  );
  return isOwned && !hasDependants(entries, entry) && !readOnlyCause(entry) && !hasTitle(entry);
}

function newModel(entries: Entry[], entry: Entry, labels: Labels): object {
  const { key, table } = entry;
  const inlines = inlinesOf(entries, entry);
  const title = guessTitle(entry, withKeys(entry));
  return {
    label: unlessPlain(labels.model(table), key),
    help: helpOf(table),
    group: labels.group(table),
    navigation: !linkEnds(entries, entry) && isLine(entries, entry) ? false : undefined,
    title: title.formula,
    list: guessList(table, withKeys(entry), title.fields),
    form: inlines && { inlines },
  };
}

/** A guessed title is guessed again when it loses a column, or when there is now a better one than the row's number. */
function newTitle(
  catalog: Catalog,
  { formulas: { title } }: AdoptedModel,
  entry: Entry,
): string | null | undefined {
  const text = title && writeFormula(title, catalog);
  if (!title || !text || !looksGuessed(text)) return undefined;
  const isBroken = namesIn(title).some((name) =>
    entry.removed.some(({ id }) => "field" in name && name.field === id),
  );
  const guess = guessTitle(entry, withKeys(entry));
  const isBetter = text.startsWith('"#"') && entry.sample !== undefined && guess.fields.length > 0;
  return isBroken || isBetter ? (guess.formula ?? null) : undefined;
}

/** A label or a help text is guessed again unless someone has edited it. */
function knownModel(catalog: Catalog, model: AdoptedModel, entry: Entry, labels: Labels): object {
  const [was, now] = [helpOf(model.table), helpOf(entry.table)];
  const { name } = entry.table.prisma ?? {};
  const isRenamedByPrisma =
    name !== model.table.prisma?.name && model.label === unlessPlain(labels.model(model.table), model.key);
  return {
    label: isRenamedByPrisma ? (unlessPlain(labels.model(entry.table), model.key) ?? null) : undefined,
    title: newTitle(catalog, model, entry),
    help: model.help === was && was !== now ? (now ?? null) : undefined,
  };
}

/** `gone` are the models whose tables no longer exist. */
export function adoptionBlueprint(
  catalog: Catalog,
  entries: Entry[],
  gone: AdoptedModel[],
): { models: object[] } {
  const removal = ({ key }: { key: string }): object => ({ key, remove: true });
  const labels = new Labels(entries.map(({ table }) => table));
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
      ...(model ? knownModel(catalog, model, entry, labels) : newModel(entries, entry, labels)),
      fields: [...removed.map(removal), ...ordered.map((match) => fieldPatch(match, labels))],
    };
  });
  return { models: [...gone.map(removal), ...models] };
}
