import { fieldTypes } from "../../fields";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { type AdoptedModel, isSameTable, type Table } from "../../models/tables";
import type { Guess } from "./guess-fields";

/**
 * Adopting again changes a field only where the table has changed: it compares what was guessed from the table as it
 * was with what is guessed now. So whatever an administrator has set since is left alone.
 */

export interface Match {
  guess: Guess;
  /** Absent for a field that is new. */
  field?: Field;
  was?: Guess;
}

export interface Matching {
  matches: Match[];
  removed: Field[];
}

/** Each old column's name today. A column with a new name is known by its place, and a dropped one is absent. */
export function columnNames(old: Table, now: Table): Map<string, string> {
  const isIn = (table: Table, name: string): boolean => table.columns.some((column) => column.name === name);
  const pairs = old.columns.flatMap(({ name, number, type }): [string, string][] => {
    const renamed = now.columns.find(
      (column) => column.number === number && column.type === type && !isIn(old, column.name),
    );
    return isIn(now, name) ? [[name, name]] : renamed ? [[name, renamed.name]] : [];
  });
  return new Map(pairs);
}

export function matchFields(
  catalog: Catalog,
  model: AdoptedModel,
  table: Table,
  [before, after]: [Guess[], Guess[]],
): Matching {
  const names = columnNames(model.table, table);
  const isSame = (guess: Guess, columns: string[] | undefined, through: Table | undefined): boolean =>
    guess.through
      ? through !== undefined && isSameTable(guess.through.table, through)
      : columns !== undefined &&
        sameJson(guess.columns?.toSorted(), columns.map((name) => names.get(name)).toSorted());
  const throughOf = ({ settings }: Field): Table | undefined => catalog.findModel(settings.through)?.table;
  const wasGuessed = (field: Field): boolean =>
    before.some(({ columns, through }) =>
      through ? through.table === throughOf(field) : sameJson(columns, field.columns),
    );
  const found = after.map((guess) => ({
    guess,
    field: model.fields.find((field) => isSame(guess, field.columns, throughOf(field))),
    was: before.find((old) => isSame(guess, old.columns, old.through?.table)),
  }));
  const isGone = (field: Field): boolean =>
    field.columns?.some((name) => !names.has(name)) ||
    (wasGuessed(field) && !found.some((match) => match.field === field));
  return {
    // One that was guessed before and is not there has been removed on purpose.
    matches: found.filter(({ field, was }) => field || !was),
    removed: model.fields.filter(isGone),
  };
}

const OF_EVERY_TYPE = [
  "help",
  "required",
  "unique",
  "readOnly",
  "default",
  "defaultFormula",
  "updateFormula",
  "visibleWhen",
];

/** An option keeps the key and label that it has been given since. */
function changedOptions(
  { settings: { options = [] } }: Field,
  labels: { key: string; label?: string }[],
): object[] {
  const gone = options.filter(({ slot }) => !labels.some(({ key }) => key === slot));
  return [
    ...labels.map(({ key, label }) => {
      const known = options.find(({ slot }) => slot === key);
      return { key: known?.key ?? key, label: known?.label ? undefined : label };
    }),
    ...gone.map(({ key }) => ({ key, remove: true })),
  ];
}

export function changedProperties(
  { properties: now }: Guess,
  field: Field,
  { properties: was }: Guess,
): Record<string, unknown> {
  // A type that an administrator chose stays for as long as the column can be read as it.
  const isOutgrown = now.type !== was.type && fieldTypes[now.type].kind !== fieldTypes[field.type].kind;
  const type = isOutgrown || field.type === was.type ? now.type : field.type;
  const applies = (name: string): boolean =>
    OF_EVERY_TYPE.includes(name) || name in fieldTypes[type].settings;
  const differs = (name: string): boolean =>
    !sameJson(was[name], now[name]) || (type !== field.type && now[name] !== undefined);
  const names = Object.keys({ ...was, ...now })
    .filter(applies)
    .filter(differs);
  const changed: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, now[name] ?? null]));
  if (Array.isArray(changed.options)) changed.options = changedOptions(field, changed.options);
  return { ...changed, type };
}
