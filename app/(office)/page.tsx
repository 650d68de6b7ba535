import type { ReactNode } from "react";
import { currentLocale, currentModels, currentViewer } from "@/app/request";
import { EmptyHome, Home } from "@/components/home/home";
import { loadCards } from "@/components/home/load-cards";
import { SHOWN_MESSAGES } from "@/components/home/sizes";
import type { Adoptable } from "@/components/home/welcome";
import { MODELS_IN_PAGE, tiledModels } from "@/components/shell/navigation/navigation";
import { isAdministrator } from "@/lib/access/actor";
import type { Viewer } from "@/lib/auth/viewer";
import { listInbox } from "@/lib/messages/inbox";
import { reading } from "@/lib/records/context";
import { listActivity } from "@/lib/records/history/activity";
import { countRecords } from "@/lib/records/read";
import { listOpened } from "@/lib/views/recently-opened";
import { surveyTables } from "@/lib/schema/adopt/survey";
import { timeZoneSource } from "@/lib/store/time-zone";
import { homeViews } from "@/lib/views/home";
import { listPins } from "@/lib/views/pins";
import { currentViews, listedModel } from "./views";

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
  const [viewer, locale, models] = [await currentViewer(), await currentLocale(), await currentModels()];
  const own = models.filter(({ builtIn }) => !builtIn);
  const asksTimeZone = isAdministrator(viewer) && timeZoneSource() === "default";
  if (own.length === 0) {
    const adoptable = isAdministrator(viewer) ? await findAdoptable(viewer) : undefined;
    return <EmptyHome {...{ adoptable, asksTimeZone }} />;
  }
  const tiled = tiledModels(models);
  const [tiles, pins, views, opened, changes, inbox] = await Promise.all([
    Promise.all(
      tiled
        .slice(0, MODELS_IN_PAGE)
        .map(async (model) => ({ ...model, count: await countRecords(viewer, model.key) })),
    ),
    listPins(viewer, locale),
    currentViews(),
    listOpened(viewer),
    listActivity(viewer),
    listInbox(viewer, { unread: true, limit: SHOWN_MESSAGES }, locale),
  ]);
  const { counted, ...charted } = homeViews((await reading(viewer)).catalog, viewer.roles, views);
  const cards = await loadCards(pins, charted, listedModel);
  const named = new Set([...opened, ...changes].map(({ model }) => model));
  return (
    <Home
      {...{ inbox, cards, tiles, opened, changes, asksTimeZone }}
      views={counted.map(({ id, model, name, filter, search }) => ({ id, model, name, filter, search }))}
      hasMoreTiles={tiled.length > tiles.length}
      models={models.filter(({ key }) => named.has(key))}
      now={new Date().toISOString()}
    />
  );
}
