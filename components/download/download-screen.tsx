"use client";

import { CircleAlert, Download, Link2Off, Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect } from "react";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

const ICONS = {
  starting: Download,
  unavailable: Lock,
  outdated: Link2Off,
  tooLarge: CircleAlert,
  failed: CircleAlert,
};

function stateOf(status: number | undefined): keyof typeof ICONS {
  if (status === undefined) return "starting";
  if (status === 403 || status === 404) return "unavailable";
  if (status === 413) return "tooLarge";
  return status === 429 || status >= 500 ? "failed" : "outdated";
}

/** Starts a download, or says why it was refused with `status`. */
export function DownloadScreen({ link, status }: { link: string; status?: number }): ReactNode {
  const t = useTranslations();
  const state = stateOf(status);
  useEffect(() => {
    if (state === "starting") location.replace(link);
  }, [state, link]);
  return (
    <>
      <ScreenHeader title={t("download.name")} />
      <EmptyState icon={ICONS[state]} title={t(`download.${state}.title`)} body={t(`download.${state}.body`)}>
        {(state === "starting" || state === "failed") && (
          <a href={link} className={buttonStyle("primary")}>
            {t("download.again")}
          </a>
        )}
        <a href="/" className={buttonStyle()}>
          {t("screens.goHome")}
        </a>
      </EmptyState>
    </>
  );
}
