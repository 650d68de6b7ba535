import type { Actor } from "@/lib/access/actor";
import { hasDate } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import { fieldsOfLayout, type Layout } from "@/lib/models/layouts";
import type { CountMode } from "@/lib/query/count";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type GroupList, type GroupsRequest, listGroups } from "@/lib/records/groups";
import { listSetters, type Setter } from "@/lib/workflows/actions/setters";

export interface GroupsPage extends GroupList {
  setters: Setter[];
}

export interface FirstGroups {
  request: GroupsRequest;
  page: GroupsPage;
}

/** The first page of a board or a grouped table, which the server draws as it does a table's. */
export async function loadGroups(
  actor: Actor,
  model: ModelView,
  locale: Locale,
  layout: Layout,
  { count, ...listed }: Omit<GroupsRequest, "by"> & { count?: CountMode },
): Promise<FirstGroups | undefined> {
  const field = model.fields.find(({ key }) => fieldsOfLayout(layout).includes(key));
  if (!field || (layout.type !== "board" && layout.type !== "table")) return undefined;
  const request: GroupsRequest = {
    ...listed,
    by: field.key,
    period: hasDate(field.valueType) ? "month" : undefined,
    empty: layout.type === "board",
    markLarge: layout.type === "board" && count !== "exact",
  };
  const [list, setters] = await Promise.all([
    listGroups(actor, model.key, request),
    listed.asOf ? [] : listSetters(actor, model.key, field.key, locale),
  ]);
  return { request, page: { ...list, setters } };
}
