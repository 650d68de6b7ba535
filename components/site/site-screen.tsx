"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { SiteSettings } from "@/lib/schema/site-settings";
import { OtherProblems } from "../auth/text-field";
import { ScreenHeader } from "../shell/screen-header";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button } from "../ui/button";
import { Form } from "../ui/form";
import { Notice } from "../ui/notice";
import { TimeZoneField } from "./time-zone-field";
import { useSaveTimeZone } from "./use-save-time-zone";

export function SiteScreen({ timeZone, timeZoneSource }: SiteSettings): ReactNode {
  const t = useTranslations();
  const { busy, problems, save } = useSaveTimeZone();
  const [zone, setZone] = useState(timeZone);
  const isFixed = timeZoneSource === "variable";
  return (
    <>
      <ScreenHeader title={t("settingsPages.site")} />
      <div className="overflow-y-auto">
        <Form onSubmit={() => save(zone)} className="mx-auto max-w-xl space-y-4 p-4 md:p-8">
          <OtherProblems problems={problems} shown={["timeZone"]} />
          <TimeZoneField value={zone} problems={problems} disabled={isFixed} onChange={setZone} />
          {isFixed ? (
            <Notice tone="info">{t("problems.time_zone_from_variable")}</Notice>
          ) : (
            <DisabledUntilHydrated>
              <Button type="submit" variant="primary" busy={busy}>
                {t("common.save")}
              </Button>
            </DisabledUntilHydrated>
          )}
        </Form>
      </div>
    </>
  );
}
