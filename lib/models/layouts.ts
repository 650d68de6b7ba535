import type { FieldTypeName } from "../fields";
import { canGroup, hasDate, isSingleChoice, kindOf } from "../fields/traits";

/** How a list draws its records. People name its fields by key, and it is stored with their ids. */
export type Layout<Name = string> =
  | { type: "table"; groupBy?: Name }
  | { type: "board"; by: Name }
  | { type: "calendar"; start: Name; end?: Name }
  | { type: "timeline"; start: Name; end: Name; by?: Name }
  | { type: "gallery"; image: Name }
  | { type: "tree"; by: Name };

export type LayoutType = Layout["type"];
export type LayoutOf<Type extends LayoutType> = Extract<Layout, { type: Type }>;
export type SettingName = "groupBy" | "by" | "start" | "end" | "image";

/** What decides whether a field fits a layout. The server and the browser can both tell. */
export interface FieldTraits {
  /** For a computed field, that of its result. */
  type: FieldTypeName;
  isComputed: boolean;
  pointsToOwnModel: boolean;
}

/** The kinds of field that layouts need. */
export const NEEDS = {
  group: ({ type }) => canGroup(type),
  // Typed text would make a lane for nearly every record, whereas a formula picks among a few words.
  lane: ({ type, isComputed }) =>
    isSingleChoice(type) ||
    kindOf(type) === "reference" ||
    kindOf(type) === "boolean" ||
    (isComputed && kindOf(type) === "text"),
  resource: ({ type }) => canGroup(type) && !hasDate(type),
  date: ({ type }) => hasDate(type),
  file: ({ type }) => kindOf(type) === "file",
  parent: ({ type, isComputed, pointsToOwnModel }) =>
    kindOf(type) === "reference" && pointsToOwnModel && !isComputed,
} satisfies Record<string, (field: FieldTraits) => boolean>;

export interface LayoutSetting {
  name: SettingName;
  needs: keyof typeof NEEDS;
  isOptional?: true;
}

/** In the order in which an address has them. */
export const LAYOUT_SETTINGS: Record<LayoutType, LayoutSetting[]> = {
  table: [{ name: "groupBy", needs: "group", isOptional: true }],
  board: [{ name: "by", needs: "lane" }],
  calendar: [
    { name: "start", needs: "date" },
    { name: "end", needs: "date", isOptional: true },
  ],
  timeline: [
    { name: "start", needs: "date" },
    { name: "end", needs: "date" },
    { name: "by", needs: "resource", isOptional: true },
  ],
  gallery: [{ name: "image", needs: "file" }],
  tree: [{ name: "by", needs: "parent" }],
};

export const layoutTypes = Object.keys(LAYOUT_SETTINGS) as LayoutType[];

export const PLAIN_TABLE: Layout<never> = { type: "table" };

export function isPlainTable(layout: Layout<unknown>): boolean {
  return layout.type === "table" && layout.groupBy === undefined;
}

export function settingOf<Name>(layout: Layout<Name>, name: SettingName): Name | undefined {
  return (layout as Partial<Record<SettingName, Name>>)[name];
}

export function fieldsOfLayout<Name>(layout: Layout<Name>): Name[] {
  return LAYOUT_SETTINGS[layout.type].flatMap(({ name }) => settingOf(layout, name) ?? []);
}

/** Undefined if `fieldFor` has nothing for a setting that the layout cannot do without. */
export function buildLayout<Name>(
  type: LayoutType,
  fieldFor: (setting: LayoutSetting, index: number) => Name | undefined,
): Layout<Name> | undefined {
  const found = LAYOUT_SETTINGS[type].map((setting, index) => ({
    ...setting,
    field: fieldFor(setting, index),
  }));
  if (found.some(({ field, isOptional }) => field === undefined && !isOptional)) return undefined;
  const entries = found.flatMap(({ name, field }) => (field === undefined ? [] : [[name, field]]));
  return { type, ...Object.fromEntries(entries) };
}

/** The same layout with each field replaced, or left out. */
export function mapLayout<From, To>(
  layout: Layout<From>,
  change: (field: From, setting: LayoutSetting) => To | undefined,
): Layout<To> | undefined {
  return buildLayout(layout.type, (setting) => {
    const field = settingOf(layout, setting.name);
    return field === undefined ? undefined : change(field, setting);
  });
}

/** A layout as an address has it, such as `calendar:starts,ends`. A plain table is the empty text. */
export function writeLayout(layout: Layout = PLAIN_TABLE): string {
  return isPlainTable(layout) ? "" : `${layout.type}:${fieldsOfLayout(layout).join()}`;
}

export function readLayout(text: string | null | undefined): Layout | undefined {
  if (!text) return PLAIN_TABLE;
  const [name, keys = ""] = text.split(":");
  const type = layoutTypes.find((known) => known === name);
  return type && buildLayout(type, (_, index) => keys.split(",")[index] || undefined);
}
