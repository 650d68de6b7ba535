import { operator } from "../../access/actor";
import { unreadActions } from "../../access/unread";
import type { Db } from "../../db/client";
import { namesIn } from "../../formula/saved";
import { enqueue } from "../../jobs/queue";
import type { Catalog } from "../../models/catalog";
import { defaultTitleField, type Field, type SavedFormula, type SavedName } from "../../models/definitions";
import { hasSecret, isPersonalNumber } from "../../models/tables/secret-columns";
import { type AdoptedModel, isAdopted, keyNames } from "../../models/tables";
import type { Problem } from "../../problems";
import { settings, StartupError } from "../../settings";
import { saveDefinitions } from "../../store/definitions";
import { forgetColumns } from "../../store/tables/snapshots";
import { guessFields } from "../adopt/guess-fields";
import { guessTitle } from "../adopt/guess-title";
import { pathOf } from "../blueprint";
import { exportRole } from "../kinds/roles";
import { type Plan, planChange } from "../plan";
import { withLabels } from "../plan/steps";
import { allDependents } from "../plan/uses";
import { placeTotals } from "../totals";

/** Earlier releases made a field of every column. This takes the secret ones out, as one change in the log. */

/** The ids of the models and fields to remove. They come from one counter, so one set holds both. */
type Removed = Set<number>;

const isAmong = (removed: Removed, names: SavedName[]): boolean =>
  names.some((name) =>
    removed.has("model" in name ? name.model : "field" in name ? name.field : name.reverse),
  );

const reads = (removed: Removed, formula: SavedFormula = []): boolean => isAmong(removed, namesIn(formula));

/** A model whose ids are secrets goes whole, since every address and link would show them. */
function secretsOf(model: AdoptedModel): number[] {
  const { table, fields } = model;
  if (hasSecret(table, keyNames(table))) return [model.id, ...fields.map(({ id }) => id)];
  return fields.flatMap(({ id, type, columns }) =>
    type !== "reference" && hasSecret(table, columns) ? id : [],
  );
}

/** A field that is computed from a secret may show it. Any other field only loses the formula that reads one. */
function cannotStay(removed: Removed, { formulas, settings: { to, through } }: Field): boolean {
  return (
    reads(removed, formulas.formula) || [to, through].flat().some((id) => id !== undefined && removed.has(id))
  );
}

function withDependents(catalog: Catalog, ids: number[]): Removed {
  const removed = new Set(ids);
  for (let size = 0; size < removed.size;) {
    size = removed.size;
    for (const { field } of catalog.allFields) if (cannotStay(removed, field)) removed.add(field.id);
  }
  return removed;
}

function isTitledByPersonalNumber(model: AdoptedModel): boolean {
  const [only, ...more] = model.formulas.title ? namesIn(model.formulas.title) : [];
  const field = model.formulas.title
    ? model.fields.find(({ id }) => only && "field" in only && only.field === id && more.length === 0)
    : defaultTitleField(model);
  return field?.columns?.some(isPersonalNumber) ?? false;
}

function newTitle(catalog: Catalog, model: AdoptedModel, removed: Removed): string | null {
  const site = catalog.models.filter(isAdopted).filter(({ id }) => !removed.has(id));
  const guesses = guessFields(site, model).flatMap((guess) => {
    const field = model.fields.find(({ columns }) => columns && `${columns}` === `${guess.columns}`);
    return field && !removed.has(field.id) ? { ...guess, key: field.key } : [];
  });
  return guessTitle(model, guesses).formula ?? null;
}

function fieldPatch(removed: Removed, field: Field): object {
  const { key, formulas, settings: own, writes = {} } = field;
  if (removed.has(field.id)) return { key, remove: true };
  const stale = [
    ...Object.entries(formulas).flatMap(([role, formula]) => (reads(removed, formula) ? role : [])),
    ...(["from", "steps"] as const).filter((name) => [own[name] ?? []].flat().some((id) => removed.has(id))),
    ...Object.entries(writes).flatMap(([id, value]) =>
      removed.has(Number(id)) || reads(removed, value) ? "writes" : [],
    ),
  ];
  // Nobody could fill it in any more.
  const required = field.readOnly && stale.includes("defaultFormula") ? false : undefined;
  return { key, required, ...Object.fromEntries(stale.map((name) => [name, null])) };
}

/** A grant whose condition reads a secret is dropped, which can only narrow what its role may do. */
function rolePatches(catalog: Catalog, removed: Removed): object[] {
  return catalog.roles.flatMap((role) => {
    if (!role.grants.some(({ where }) => reads(removed, where))) return [];
    const kept = role.grants.filter(({ model, where }) => !removed.has(model) && !reads(removed, where));
    const grants = kept.map((grant) => {
      const unread = unreadActions(catalog, kept, grant);
      return { ...grant, actions: grant.actions.filter((action) => !unread.includes(action)) };
    });
    return exportRole(catalog, { ...role, grants });
  });
}

function removalBlueprint(catalog: Catalog, removed: Removed): object {
  const broken = allDependents(catalog).filter(({ needs }) => isAmong(removed, needs));
  const models = catalog.models.flatMap((model) => {
    const { id, key } = model;
    if (removed.has(id)) return { key, remove: true };
    const own = broken.filter((dependent) => dependent.model?.id === id);
    const removals = (kind: string): object[] =>
      own.flatMap((one) => (one.kind === kind && "item" in one ? { key: one.item.key, remove: true } : []));
    const fields = model.fields.filter(
      (field) =>
        catalog.ownerOf(field).id === id &&
        (removed.has(field.id) || own.some((one) => "item" in one && one.item.id === field.id)),
    );
    const needsTitle =
      own.some(({ kind }) => kind === "title") || (isAdopted(model) && isTitledByPersonalNumber(model));
    return {
      key,
      title: needsTitle ? (isAdopted(model) ? newTitle(catalog, model, removed) : null) : undefined,
      fields: fields.map((field) => fieldPatch(removed, field)),
      rules: removals("rule"),
      views: removals("view"),
    };
  });
  return { models, roles: rolePatches(catalog, removed) };
}

const nameOf = ({ path, code }: Problem): string => `${path}: ${code}`;

/** A fault that the site has anyway does not stand in the way. A field that does is removed too, until an undo. */
function planRemoval(catalog: Catalog, ids: number[]): Plan & { removed: Removed } {
  const { language } = settings();
  const removed = withDependents(catalog, ids);
  const plan = planChange(catalog, removalBlueprint(catalog, removed), language);
  const known = planChange(catalog, {}, language).problems.map(nameOf);
  const obstacles = plan.problems.filter((problem) => !known.includes(nameOf(problem)));
  if (obstacles.length === 0) return { ...plan, removed };
  const blamed = catalog.allFields.flatMap(({ model, field }) =>
    !removed.has(field.id) && obstacles.some(({ path }) => `${path}.`.startsWith(`${pathOf(model, field)}.`))
      ? field.id
      : [],
  );
  if (blamed.length > 0) return planRemoval(catalog, [...removed, ...blamed]);
  throw new StartupError(
    `The upgrade cannot remove the fields that show passwords, tokens or keys (${obstacles.map(nameOf).join("; ")}). ` +
      "Restore your backup with the earlier release, remove those fields there, and upgrade again.",
  );
}

/** It reads no adopted table, since a linked server may be down, or a restored site's tables not there yet. */
export async function removeSecretFields(db: Db, catalog: Catalog): Promise<void> {
  if (!catalog.models.some(isAdopted)) return;
  const { after, steps, removed } = planRemoval(catalog, catalog.models.filter(isAdopted).flatMap(secretsOf));
  if (steps.length === 0) return;
  for (const backfill of placeTotals(catalog, { db, actor: operator, catalog: after })) {
    await enqueue(db, "backfill", backfill);
  }
  await saveDefinitions(db, after.version, after.definitions, {
    steps: steps.map((step) => withLabels(step, catalog, after)),
    userId: null,
  });
  for (const model of catalog.models.filter(isAdopted)) {
    const fields = model.fields.filter(({ id, columns }) => columns && removed.has(id));
    if (fields.length > 0 && !removed.has(model.id)) await forgetColumns(db, model, fields);
  }
}
