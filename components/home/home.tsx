"use client";

import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { Inbox } from "@/lib/messages/inbox";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { TimeZoneQuestion } from "../site/time-zone-question";
import { EmptyState } from "../ui/empty-state";
import { Charts, PinHint } from "./charts";
import type { Cards } from "./load-cards";
import { type CountedModel, ModelTiles } from "./model-tiles";
import { Recent, type RecentProps } from "./recent";
import { UnreadMessages } from "./unread-messages";
import { type CountedView, ViewCounts } from "./view-counts";
import { type Adoptable, Welcome } from "./welcome";

interface PageProps {
  asksTimeZone: boolean;
}

function Page({ asksTimeZone, children }: PageProps & { children: ReactNode }): ReactNode {
  const t = useTranslations("home");
  return (
    <>
      <ScreenHeader title={t("title")} />
      <div className="@container overflow-y-auto">
        {asksTimeZone && <TimeZoneQuestion />}
        {children}
      </div>
    </>
  );
}

/** For a site without models, or a user without any. */
export function EmptyHome({ adoptable, asksTimeZone }: PageProps & { adoptable?: Adoptable }): ReactNode {
  const t = useTranslations("home");
  return (
    <Page asksTimeZone={asksTimeZone}>
      {use(FrameContext).isAdministrator ? (
        <Welcome adoptable={adoptable} />
      ) : (
        <EmptyState icon={Lock} title={t("noAccess")} body={t("noAccessBody")} />
      )}
    </Page>
  );
}

interface HomeProps extends PageProps, RecentProps {
  inbox: Inbox;
  views: CountedView[];
  cards: Cards;
  tiles: CountedModel[];
  hasMoreTiles: boolean;
}

export function Home({
  inbox,
  views,
  cards,
  tiles,
  hasMoreTiles,
  asksTimeZone,
  ...recent
}: HomeProps): ReactNode {
  return (
    <Page asksTimeZone={asksTimeZone}>
      <div className="mx-auto grid max-w-7xl grid-cols-1 gap-x-10 gap-y-7 p-4 md:px-8 md:py-6 @4xl:grid-cols-[minmax(0,1fr)_18rem]">
        <div className="space-y-7">
          <UnreadMessages first={inbox} now={recent.now} />
          <ViewCounts views={views} />
          <Charts {...cards} />
          <ModelTiles first={tiles} hasMore={hasMoreTiles} />
          {cards.pinned.length === 0 && <PinHint />}
        </div>
        <div className="space-y-7">
          <Recent {...recent} />
        </div>
      </div>
    </Page>
  );
}
