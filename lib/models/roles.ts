import type { Text } from "../i18n/text";
import type { SavedFormula } from "./saved-names";
import type { View } from "./views";

/** Roles as they are stored. Like the other definitions, they name models and fields by id. */

export const ADMIN_ROLE = "admin";

export const actions = ["read", "create", "update", "delete", "export", "import"] as const;

export type Action = (typeof actions)[number];

/** The properties of a grant that list fields. */
export const fieldLists = ["hide", "readOnly", "reveal", "unlock"] as const;

export type FieldList = (typeof fieldLists)[number];

/** What a role may do with the records of one model and its subtypes. docs/permissions.md has the rules. */
export interface Grant extends Partial<Record<FieldList, number[]>> {
  model: number;
  actions: Action[];
  where?: SavedFormula;
  /** The ids of the model's actions, such as "Approve", that it lets the role run. */
  run?: number[];
}

export const homeShows = ["count", "chart"] as const;

export type HomeShow = (typeof homeShows)[number];

/** A shared view on a role's home page. */
export interface HomeItem {
  model: number;
  view: number;
  show: HomeShow;
}

export function viewOf(
  catalog: { findModel(id: number): { views?: View[] } | undefined },
  { model, view }: HomeItem,
): View | undefined {
  return catalog.findModel(model)?.views?.find(({ id }) => id === view);
}

export interface Role {
  id: number;
  key: string;
  label?: Text;
  grants: Grant[];
  home?: HomeItem[];
}

/** How an account holds a role: by its id, so that the key can change. Undefined for an unknown key. */
export function roleTag({ roles }: { roles: Role[] }, key: string): string | undefined {
  return key === ADMIN_ROLE ? key : roles.find((role) => role.key === key)?.id.toString();
}

/** A removed role is left out. Its holders have it again if the removal is undone. */
export function roleKeys({ roles }: { roles: Role[] }, tags: string[]): string[] {
  return tags.flatMap((tag) =>
    tag === ADMIN_ROLE ? tag : (roles.find(({ id }) => String(id) === tag)?.key ?? []),
  );
}
