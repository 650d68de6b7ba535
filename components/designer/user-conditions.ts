import type { Catalog } from "@/lib/models/catalog";
import { type Field, type Model, USER_MODEL_ID } from "@/lib/models/definitions";

/** A ready-made condition that ties a record to whoever is signed in. */
export interface UserCondition {
  formula: string;
  /** The record's reference that is compared. Without one, it is the record itself. */
  field?: Field;
  /** The user's reference that it is compared with. Without one, it is the user. */
  userField?: Field;
}

const referencesOf = ({ fields }: Model): Field[] => fields.filter(({ type }) => type === "reference");

/** Every pair of the record or one of its references, and the user or one of theirs, that can be the same record. */
export function userConditions(catalog: Catalog, model: Model): UserCondition[] {
  const user = catalog.modelById(USER_MODEL_ID);
  const rootsOf = (owner: Model, field?: Field): number[] =>
    (field ? catalog.targetsOf(field) : [owner]).map((target) => catalog.rootOf(target).id);
  return [undefined, ...referencesOf(model)].flatMap((field) =>
    [undefined, ...referencesOf(user)]
      .filter((userField) => rootsOf(user, userField).some((id) => rootsOf(model, field).includes(id)))
      .map((userField) => ({
        field,
        userField,
        formula: `${field?.key ?? "$record"} = $user${userField ? `.${userField.key}` : ""}`,
      })),
  );
}
