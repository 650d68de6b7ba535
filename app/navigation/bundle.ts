import { createHash } from "node:crypto";
import type { Navigation } from "@/components/shell/navigation/navigation";
import { offeredSettings } from "@/components/shell/offered-settings";
import { isAdministrator } from "@/lib/access/actor";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { SavedView } from "@/lib/views";
import { sectionsOf } from "./sections";

/** The version is a digest of the user and the contents, so it follows every change of definitions, roles or language. */
export function bundleNavigation(
  viewer: Viewer,
  models: ModelSummary[],
  views: SavedView[],
): { navigation: Navigation; version: string } {
  const navigation = {
    models,
    sections: sectionsOf(models, views),
    views: views.map(({ id, model, name, shared }) => ({ id, model, name, shared })),
    hasTrash: models.some(({ actions, table }) => actions.includes("delete") && !table),
    settings: offeredSettings(isAdministrator(viewer), models).map(({ name }) => name),
  };
  const digest = createHash("sha256").update(JSON.stringify([viewer.userId, navigation]));
  return { navigation, version: digest.digest("hex").slice(0, 24) };
}
