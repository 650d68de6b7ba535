"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Problems } from "../problems";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button, buttonStyle } from "../ui/button";
import { Notice } from "../ui/notice";
import { useBrowserZone, zoneLabel } from "./time-zones";
import { useSaveTimeZone } from "./use-save-time-zone";

/** For the administrator of a site that has no stored zone. Any answer stores one, so it is asked once. */
export function TimeZoneQuestion(): ReactNode {
  const t = useTranslations("site");
  const { busy, problems, save } = useSaveTimeZone();
  const own = useBrowserZone();
  return (
    <div className="mx-auto max-w-7xl space-y-2 px-4 pt-4 md:px-8 md:pt-6">
      <Notice tone="info">
        <p>{t("question")}</p>
        <div className="flex flex-wrap gap-2">
          <DisabledUntilHydrated>
            {own && own !== "UTC" && (
              <Button variant="primary" disabled={busy} onClick={() => save(own)}>
                {t("use", { zone: zoneLabel(own) })}
              </Button>
            )}
            <Button disabled={busy} onClick={() => save("UTC")}>
              {t("keep")}
            </Button>
          </DisabledUntilHydrated>
          <a href="/settings/site" className={buttonStyle()}>
            {t("chooseAnother")}
          </a>
        </div>
      </Notice>
      <Problems problems={problems} />
    </div>
  );
}
