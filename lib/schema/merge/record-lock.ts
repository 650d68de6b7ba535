import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { LockException, Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { exceptable } from "../../models/record-locks";
import { type LockBlueprint, withoutUndefined } from "../blueprint";
import { assign, type Draft } from "../draft";
import { mergeFormula } from "./formula";
import { expects, readProperties } from "./properties";

/** A model's `lock`, between a blueprint and the stored definitions. */

export const LOCK = { when: expects.string, except: expects.keys, message: expects.text };

/** A key that this blueprint renames or removes is still understood, so a whole export can be edited in one place. */
function resolveExceptions(
  draft: Draft,
  catalog: Catalog,
  { id }: Model,
  keys: string[],
  path: string,
): LockException[] {
  const old = draft.before.findModel(id);
  const known = exceptable(catalog, catalog.modelById(id));
  const former = old ? exceptable(draft.before, old) : [];
  return [...new Set(keys)].flatMap((key) => {
    const [found, was] = [known, former].map((names) => names.filter((one) => one.key === key));
    const names = (found?.length ? found : (was ?? [])).map(({ name }) => name);
    if (names.length === 0) {
      const params = unknownName(
        key,
        known.map((one) => one.key),
      );
      draft.report(path, "unknown_field", params);
    }
    return names;
  });
}

export function mergeLock(
  draft: Draft,
  model: Model,
  input: Record<string, unknown> | null | undefined,
  path: string,
): void {
  if (!input) return assign(model, "lock", input);
  // An administrator must always be able to deactivate a user, or to take a role away.
  if (model.builtIn) return draft.report(path, "built_in", { name: named(model) });
  const given = readProperties(input, LOCK, path, draft.problems);
  const lock = (model.lock ??= { when: [] });
  draft.mergeTexts(lock, given, ["message"]);
  mergeFormula(draft, lock, "when", given.when);
  if (!lock.when?.length) {
    const isReported = draft.problems.some((problem) => problem.path === `${path}.when`);
    if (!isReported) draft.report(`${path}.when`, "setting_missing", { field: "lock", name: "when" });
    return assign(model, "lock", null);
  }
  if (given.except === undefined) return;
  // Relations exist only once every reference has found its target.
  draft.later(() =>
    draft.later((catalog) => {
      lock.except = resolveExceptions(draft, catalog, model, given.except ?? [], `${path}.except`);
    }),
  );
}

/** A removed field simply leaves the exceptions. An undo can take the condition and leave a later message. */
export function pruneLock(catalog: Catalog, model: Model): void {
  const { lock } = model;
  if (!lock) return;
  if (!lock.when) return assign(model, "lock", null);
  const known = exceptable(catalog, catalog.modelById(model.id)).map(({ name }) => name);
  const kept = (lock.except ?? []).flatMap((name) => known.find((one) => sameJson(one, name)) ?? []);
  assign(lock, "except", kept.length > 0 ? [...new Set(kept)] : null);
}

export function exportLock(catalog: Catalog, model: Model): LockBlueprint | undefined {
  if (!model.lock) return undefined;
  const { when, except, message } = model.lock;
  const known = exceptable(catalog, model);
  const keys = except?.flatMap((name) => known.find((one) => sameJson(one.name, name))?.key ?? []);
  return withoutUndefined({ when: writeFormula(when, catalog), except: keys && [...new Set(keys)], message });
}
