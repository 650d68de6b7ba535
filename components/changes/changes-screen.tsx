"use client";

import { History, Undo2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { LoggedChange } from "@/lib/schema/log";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { ScreenHeader } from "../shell/screen-header";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { ChangeSummary } from "./change-summary";
import { PlanDialog } from "./plan-dialog";

const ADDRESS = "/settings/changes";

interface ChangesScreenProps {
  items: LoggedChange<WordedStep>[];
  next: string | null;
  isFirstPage: boolean;
  /** The change whose undo the address asks for. */
  asked?: string;
}

export function ChangesScreen({ items, next, isFirstPage, asked }: ChangesScreenProps): ReactNode {
  const t = useTranslations("changes");
  const pageName = useTranslations("settingsPages");
  const router = useRouter();
  const [chosen, setChosen] = useState<string>();
  const undoes = chosen ?? asked;
  const close = (): void => (chosen ? setChosen(undefined) : router.replace(ADDRESS));
  return (
    <>
      <ScreenHeader title={pageName("changes")} />
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
          {items.length === 0 ? (
            <EmptyState icon={History} title={t("empty")} body={t("emptyBody")}>
              <a href="/settings/models" className={buttonStyle()}>
                {t("openModels")}
              </a>
            </EmptyState>
          ) : (
            <ul className="divide-y rounded-lg border">
              {items.map((logged) => (
                <li key={logged.change} className="flex items-start gap-2 py-3 ps-4 pe-2">
                  <ChangeSummary logged={logged} />
                  {!logged.undoneBy && (
                    <Button
                      variant="ghost"
                      icon={Undo2}
                      aria-label={t("undoChange", { change: logged.change })}
                      className="-mt-1.5 max-sm:px-2"
                      onClick={() => setChosen(logged.change)}
                    >
                      <span className="max-sm:hidden">{t("undo")}</span>
                    </Button>
                  )}
                </li>
              ))}
            </ul>
          )}
          {(next || !isFirstPage) && (
            <nav aria-label={t("pages")} className="flex justify-end gap-2">
              {!isFirstPage && (
                <a href={ADDRESS} className={buttonStyle()}>
                  {t("newest")}
                </a>
              )}
              {next && (
                <a href={`${ADDRESS}?cursor=${next}`} className={buttonStyle()}>
                  {t("older")}
                </a>
              )}
            </nav>
          )}
        </div>
      </div>
      {undoes && (
        <PlanDialog
          key={undoes}
          title={t("undoTitle", { change: undoes })}
          request={{ undoes }}
          onApplied={close}
          onClose={close}
        />
      )}
    </>
  );
}
