import { cache } from "react";
import { currentLocale, currentModel, currentViewer } from "@/app/request";
import { forList } from "@/components/list/columns";
import { messagesIn } from "@/lib/i18n/messages";
import type { ModelView } from "@/lib/records/describe/model-view";
import { listViews, type SavedView } from "@/lib/views";

/** Asked for by the sidebar and by the page beside it, and worked out once. */
export const currentViews = cache(async (): Promise<SavedView[]> =>
  listViews(await currentViewer(), await currentLocale()),
);

/** A model as its list and its charts know it. */
export async function listedModel(key: string): Promise<ModelView | undefined> {
  const model = await currentModel(key);
  return model && forList(model, messagesIn((await currentLocale()).language).list.type);
}
