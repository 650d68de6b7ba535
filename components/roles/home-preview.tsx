import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { HomeBlueprint } from "@/lib/schema/blueprint";
import type { SavedView } from "@/lib/views";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { ArrangedCharts } from "../home/charts";
import { type Card, loadCards } from "../home/load-cards";
import { ViewCounts } from "../home/view-counts";
import { openElsewhere } from "../import/open-elsewhere";
import { forList } from "../list/columns";
import { Problems } from "../problems";

interface Loaded {
  /** The items that it is for, as JSON. */
  wanted?: string;
  counted: SavedView[];
  cards: Card[];
  problems: WordedProblem[];
}

const NOTHING: Loaded = { counted: [], cards: [], problems: [] };

/** The home page's own counts and charts, for an arrangement that is not saved yet. */
export function HomePreview({ items }: { items: HomeBlueprint[] }): ReactNode {
  const t = useTranslations();
  const api = useApi();
  const [loaded, setLoaded] = useState(NOTHING);
  const [wanted, typeLabel] = [JSON.stringify(items), t("list.type")];
  useEffect(() => {
    const load = async (): Promise<Loaded> => {
      const { items: views } = await api<{ items: SavedView[] }>("GET", "views");
      const showing = (show: HomeBlueprint["show"]): SavedView[] =>
        (JSON.parse(wanted) as HomeBlueprint[]).flatMap((item) =>
          views.filter(({ model, id }) => item.show === show && model === item.model && id === item.view),
        );
      const modelOf = async (key: string): Promise<ModelView> =>
        forList(await api<ModelView>("GET", `models/${key}`), typeLabel);
      const { arranged } = await loadCards([], { arranged: showing("chart"), others: [] }, modelOf);
      return { counted: showing("count"), cards: arranged, problems: [] };
    };
    return askAfter(0, async (signal) => {
      const answer = await load().catch((error) => ({ ...NOTHING, problems: problemsOf(error) }));
      if (!signal.aborted) setLoaded({ ...answer, wanted });
    });
  }, [api, wanted, typeLabel]);
  return (
    <section
      aria-label={t("roleHome.preview")}
      aria-busy={loaded.wanted !== wanted}
      className="min-w-0 space-y-5 rounded-lg border border-dashed border-edge p-4"
      onClickCapture={openElsewhere}
    >
      <p className="text-xs text-muted">{t(items.length > 0 ? "roleHome.previewNote" : "roleHome.usual")}</p>
      <Problems problems={loaded.problems} />
      <ViewCounts views={loaded.counted} />
      <ArrangedCharts cards={loaded.cards} />
    </section>
  );
}
