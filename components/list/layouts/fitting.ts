import { isComputed } from "@/lib/fields/traits";
import {
  fieldsOfLayout,
  isPlainTable,
  type Layout,
  type LayoutSetting,
  mapLayout,
  NEEDS,
} from "@/lib/models/layouts";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type ListColumn, TYPE_KEY, visibleKeys } from "../columns";

/** The fields that a setting of a layout can take. */
export function fittingFields({ family, parent, fields }: ModelView, { needs }: LayoutSetting): FieldView[] {
  return fields.filter((field) =>
    NEEDS[needs]({
      type: field.valueType,
      isComputed: isComputed(field.type),
      pointsToOwnModel:
        Boolean(field.settings.tree) ||
        field.targets.some(({ key }) => key === parent || family.some((own) => own.key === key)),
    }),
  );
}

/** The layout without what the reader lacks. A hidden field is lacking just as a removed one is. */
export function drawable(model: ModelView, layout: Layout): Layout | undefined {
  return mapLayout(
    layout,
    (key, setting) => fittingFields(model, setting).find((field) => field.key === key)?.key,
  );
}

/** Whether it draws the list's own page. Any other layout fetches its records itself, lane by lane or day by day. */
export function drawsPage(layout: Layout): boolean {
  return isPlainTable(layout) || layout.type === "gallery";
}

/** The fields to fetch for a record: the visible columns, and those of the layout. */
export function keysToFetch(columns: ListColumn[], layout: Layout): string[] {
  return [...new Set([...visibleKeys(columns), ...fieldsOfLayout(layout)])].filter((key) => key !== TYPE_KEY);
}
