import { createHash } from "node:crypto";
import { byGroup } from "@/components/shell/model-groups";
import type { Section } from "@/components/shell/navigation/navigation";
import type { ModelSummary } from "@/lib/records/describe/model-summary";

/** The groups that would take the sidebar past this many models start folded. */
const OPEN_MODELS = 30;

/** Short, and fit for a cookie in any script. */
export const sectionId = (title: string): string =>
  createHash("sha256").update(title).digest("hex").slice(0, 6);

/** A model that is left out of the navigation is still listed if it has a saved view, which stands under it. */
export function sectionsOf(models: ModelSummary[], views: { model: string }[]): Section[] {
  const withViews = new Set(views.map(({ model }) => model));
  const listed = models.filter(
    ({ key, builtIn, navigation }) => !builtIn && (navigation || withViews.has(key)),
  );
  let count = 0;
  return byGroup(listed).flatMap(([title, members]): Section[] => {
    const keys = members.map(({ key }) => key);
    count += keys.length;
    const startsFolded = count > OPEN_MODELS || undefined;
    if (title) return [{ id: sectionId(title), title, models: keys, startsFolded }];
    const more = { id: sectionId(title), models: keys.slice(OPEN_MODELS), startsFolded };
    return [{ models: keys.slice(0, OPEN_MODELS) }, ...(startsFolded ? [more] : [])];
  });
}
