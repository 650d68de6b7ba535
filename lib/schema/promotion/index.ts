import { type Actor, requireAdministrator } from "../../access/actor";
import { isPlainObject } from "../../json";
import type { Catalog } from "../../models/catalog";
import { refuseIfAny } from "../../problems";
import { reading } from "../../records/context";
import { type Applied, applyBlueprint, type ApplyOptions, planBlueprint } from "../apply";
import { toBlueprint } from "../export";
import { shippedUser, withBuiltIns } from "./built-in";
import { type Difference, differencesBetween } from "./differences";
import { leftOf } from "./left";

/** Carrying definitions from one site to another, in a blueprint that describes all of them. */

export interface Promoted extends Applied {
  /** The paths of what the site has and the blueprint lacks. An exact apply leaves nothing. */
  left: string[];
}

/** Applies a blueprint, and says what it has left alone. */
export async function promote(
  actor: Actor,
  blueprint: unknown,
  options: ApplyOptions = {},
): Promise<Promoted> {
  let after: Catalog | undefined;
  const applied = await applyBlueprint(actor, blueprint, {
    ...options,
    onPlan: (plan) => (after = plan.after),
  });
  if (!after || options.exact) return { ...applied, left: [] };
  const user = await shippedUser((await reading(actor)).db);
  const whole = withBuiltIns({ models: [], ...(blueprint as object) }, user, after);
  const left = isPlainObject(whole) ? leftOf({ ...toBlueprint(after), format: undefined }, whole) : [];
  return { ...applied, left };
}

/** What an exact apply would change, as of `version`. It reads no values. */
export async function compareBlueprint(
  actor: Actor,
  blueprint: unknown,
): Promise<{ differences: Difference[]; version: number }> {
  requireAdministrator(actor);
  const context = await reading(actor);
  const { after, problems } = await planBlueprint(context, { blueprint, exact: true });
  refuseIfAny(422, problems);
  return { differences: differencesBetween(context.catalog, after), version: context.catalog.version };
}
