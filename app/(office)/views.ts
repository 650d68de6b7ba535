import { cache } from "react";
import { currentLocale, currentViewer } from "@/app/request";
import { listViews, type SavedView } from "@/lib/views";

/** Asked for by the sidebar and by the page beside it, and worked out once. */
export const currentViews = cache(async (): Promise<SavedView[]> =>
  listViews(await currentViewer(), await currentLocale()),
);
