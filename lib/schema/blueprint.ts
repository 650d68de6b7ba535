import type { FieldTypeName } from "../fields";
import type { Text } from "../i18n/text";
import type { AutomationBlueprint } from "../models/automations";
import type { Rule } from "../models/definitions";
import type { DocumentBlueprint } from "../models/documents";
import type { Action, FieldList, HomeShow } from "../models/roles";
import type { StepBlueprint } from "../models/steps";
import type { TableName } from "../models/tables";
import type { Selection } from "../models/views";

/** Definitions as people and scripts write them: by key, with formulas as text. */

export const BLUEPRINT_FORMAT = 1;

export interface OptionBlueprint {
  key: string;
  label?: Text;
  color?: string;
}

/** Also holds the settings of its type. */
export interface FieldBlueprint extends Record<string, unknown> {
  key: string;
  type: FieldTypeName;
  customType?: string;
  column?: string | string[];
  label?: Text;
  help?: Text;
  options?: OptionBlueprint[];
}

export interface RuleBlueprint {
  key: string;
  type: Rule["type"];
  fields?: string[];
  start?: string;
  end?: string;
  inclusiveEnd?: boolean;
  per?: string[];
  where?: string;
  formula?: string;
  message?: Text;
}

export interface LockBlueprint {
  when: string;
  except?: string[];
  message?: Text;
}

export interface ViewBlueprint extends Selection {
  key: string;
  label?: Text;
}

export type { AutomationBlueprint };

export interface ActionBlueprint {
  key: string;
  label?: Text;
  when?: string;
  confirm?: Text;
  ask?: FieldBlueprint[];
  steps: StepBlueprint[];
}

export interface ModelBlueprint {
  key: string;
  table?: TableName & { key?: string[]; timeZone?: string };
  label?: Text;
  plural?: Text;
  help?: Text;
  group?: Text;
  icon?: string;
  color?: string;
  navigation?: boolean;
  singleton?: boolean;
  drafts?: boolean;
  extends?: string;
  abstract?: boolean;
  title?: string;
  fields: FieldBlueprint[];
  rules?: RuleBlueprint[];
  lock?: LockBlueprint;
  views?: ViewBlueprint[];
  actions?: ActionBlueprint[];
  automations?: AutomationBlueprint[];
  documents?: DocumentBlueprint[];
  list?: { columns?: string[]; sort?: string; search?: string[]; filters?: string[] };
  form?: {
    header?: string[];
    sections?: { label?: Text; fields: string[] }[];
    inlines?: (string | { relation: string; fields: string[] })[];
  };
}

export interface GrantBlueprint extends Partial<Record<FieldList, string[]>> {
  model: string;
  actions: Action[];
  /** The keys of the actions that it lets the role run. */
  run?: string[];
  where?: string;
}

export interface HomeBlueprint {
  model: string;
  view: string;
  show?: HomeShow;
}

export interface RoleBlueprint {
  key: string;
  label?: Text;
  grants: GrantBlueprint[];
  home?: HomeBlueprint[];
}

export interface Blueprint {
  format: typeof BLUEPRINT_FORMAT;
  models: ModelBlueprint[];
  roles?: RoleBlueprint[];
}

/** Where a problem stands, by key so that it can be found in any blueprint. */
export function pathOf(model: { key: string }, field?: { key: string }, property?: string): string {
  return ["models", model.key, ...(field ? ["fields", field.key] : []), ...(property ? [property] : [])].join(
    ".",
  );
}

/** Those that a blueprint gives just as they are stored. */
export const PLAIN_MODEL_PROPERTIES = [
  "label",
  "plural",
  "help",
  "group",
  "icon",
  "color",
  "navigation",
  "singleton",
  "abstract",
  "drafts",
] as const;

export function pick<Item, Name extends keyof Item>(item: Item, names: readonly Name[]): Pick<Item, Name> {
  return Object.fromEntries(names.map((name) => [name, item[name]])) as Pick<Item, Name>;
}

export function withoutUndefined<Item extends object>(item: Item): Item {
  return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined)) as Item;
}
