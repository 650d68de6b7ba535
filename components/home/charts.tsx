import { Pin } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { ChartCards } from "./chart-cards";
import type { Card, Cards } from "./load-cards";
import { Section } from "./section";

export function ArrangedCharts({ cards }: { cards: Card[] }): ReactNode {
  const t = useTranslations("home");
  return (
    cards.length > 0 && (
      <Section title={t("arranged")}>
        <ChartCards cards={cards} />
      </Section>
    )
  );
}

/** The other shared views' charts are shown until someone has chosen some for the user, and are then collapsed. */
export function Charts({ pinned, arranged, shared }: Cards): ReactNode {
  const t = useTranslations("home");
  const [chosen, setChosen] = useState<boolean>();
  const showsShared = chosen ?? pinned.length + arranged.length === 0;
  return (
    <>
      {pinned.length > 0 && (
        <Section title={t("pinned")}>
          <ChartCards cards={pinned} />
        </Section>
      )}
      <ArrangedCharts cards={arranged} />
      {shared.length > 0 && (
        <Section
          title={t("shared")}
          aside={
            <button
              type="button"
              aria-expanded={showsShared}
              className="link h-6"
              onClick={() => setChosen(!showsShared)}
            >
              {t(showsShared ? "hide" : "show")}
            </button>
          }
        >
          {showsShared && <ChartCards cards={shared} />}
        </Section>
      )}
    </>
  );
}

export function PinHint(): ReactNode {
  const t = useTranslations("home");
  return (
    <p className="flex gap-2 rounded-lg border border-dashed border-edge p-3 text-muted">
      <Pin className="mt-px" />
      {t("pinHint")}
    </p>
  );
}
