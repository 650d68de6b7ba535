import type { Db } from "../../db/client";
import { isPlainObject } from "../../json";
import { Catalog } from "../../models/catalog";
import { USER_MODEL_ID } from "../../models/definitions";
import { definitionsAt } from "../../store/definitions";
import type { ModelBlueprint } from "../blueprint";
import { exportModel } from "../export";
import { isKeyed } from "../keys/walk";

/** The built-in model `user`, as a new site has it. */
export async function shippedUser(db: Db): Promise<ModelBlueprint> {
  const catalog = new Catalog(await definitionsAt(db, 1), 1, "UTC");
  return exportModel(catalog, catalog.modelById(USER_MODEL_ID));
}

/** Fills in what a list of entries leaves out about one that every site has. If it is missing, it goes at `index`. */
function withShipped(
  entries: unknown[],
  shipped: { key: string },
  index: number,
  complete = (entry: Record<string, unknown>): object => ({ ...shipped, ...entry }),
): unknown[] {
  const own = entries.filter(isKeyed).find(({ key }) => key === shipped.key);
  return own ? entries.with(entries.indexOf(own), complete(own)) : entries.toSpliced(index, 0, shipped);
}

/** A blueprint need not mention `user` or its account fields. What it does not say of them is as it was shipped. */
export function withBuiltIns(blueprint: unknown, user: ModelBlueprint, catalog: Catalog): unknown {
  if (!isPlainObject(blueprint) || !Array.isArray(blueprint.models)) return blueprint;
  const place = catalog.models.findIndex(({ builtIn }) => builtIn);
  const models = withShipped(blueprint.models, user, place, (entry) => {
    const given = entry.fields ?? [];
    const fields = Array.isArray(given)
      ? user.fields.reduce<unknown[]>((all, field, index) => withShipped(all, field, index), given)
      : given;
    return { ...user, ...entry, fields };
  });
  return { ...blueprint, models };
}
