import type { ReactNode } from "react";
import { currentLocale, currentModels, currentViewer } from "@/app/request";
import { type Adoptable, Home } from "@/components/shell/home";
import { isAdministrator } from "@/lib/access/actor";
import type { Viewer } from "@/lib/auth/viewer";
import { countRecords } from "@/lib/records/read";
import { listOpened } from "@/lib/records/recent";
import { surveyTables } from "@/lib/schema/adopt/survey";

/** A link's tables are not counted, since asking for them could keep the page waiting. */
async function findAdoptable(viewer: Viewer): Promise<Adoptable | undefined> {
  const {
    items,
    links: [link],
  } = await surveyTables(viewer, undefined, await currentLocale());
  const count = items.filter(({ state }) => state === "new").length;
  return count > 0 ? { count } : link ? { link } : undefined;
}

export default async function HomePage(): Promise<ReactNode> {
  const viewer = await currentViewer();
  const models = (await currentModels()).filter(({ builtIn }) => !builtIn);
  const counted = await Promise.all(
    models.map(async (model) => ({ ...model, count: await countRecords(viewer, model.key) })),
  );
  const adoptable = models.length === 0 && isAdministrator(viewer) ? await findAdoptable(viewer) : undefined;
  return (
    <Home
      adoptable={adoptable}
      models={counted}
      opened={await listOpened(viewer)}
      isAdministrator={isAdministrator(viewer)}
    />
  );
}
