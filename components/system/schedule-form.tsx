"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { datetime } from "@/lib/fields/datetime";
import { limits } from "@/lib/limits";
import type { Backups } from "@/lib/transfer/nightly/list";
import type { PlaceName } from "@/lib/transfer/nightly/places";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { CheckboxRow, Select } from "../ui/controls";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Form } from "../ui/form";
import { Labelled } from "../ui/labelled";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";

const HOURS = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, "0")}:00`);

/** On the site's clocks, like the hour that is chosen beside it, and not on the viewer's. */
function SiteMoment({ at, timeZone }: { at: string; timeZone: string }): ReactNode {
  return (
    <time dateTime={at} suppressHydrationWarning className="tabular-nums">
      {datetime.format(at, {}, { ...useViewerLocale(), timeZone })}
    </time>
  );
}

export function ScheduleForm({
  backups: { schedule, places, timeZone, nextAt },
}: {
  backups: Backups;
}): ReactNode {
  const t = useTranslations("system");
  const common = useTranslations("common");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const [enabled, setEnabled] = useState(schedule.enabled);
  const [hour, setHour] = useState(schedule.hour);
  const [keep, setKeep] = useState(String(schedule.keep));
  const [place, setPlace] = useState(places.includes(schedule.place) ? schedule.place : "folder");
  const save = (): Promise<void> =>
    run(async () => {
      await api("PATCH", "backups/schedule", { enabled, hour, keep: Number(keep), place });
      toast(t("schedule.saved"));
      router.refresh();
    });
  return (
    <Form onSubmit={save} className="space-y-3">
      <h2 className="text-base font-semibold">{t("schedule.title")}</h2>
      <p className="text-muted">{t("schedule.about")}</p>
      <OtherProblems problems={problems} shown={["keep"]} />
      <DisabledUntilHydrated>
        <div className="space-y-3">
          <CheckboxRow checked={enabled} onChange={({ target }) => setEnabled(target.checked)}>
            {t("schedule.enabled")}
          </CheckboxRow>
          <div className="grid gap-4 sm:grid-cols-3">
            <Labelled label={t("schedule.hour")} help={timeZone}>
              {(control) => (
                <Select {...control} value={hour} onChange={({ target }) => setHour(Number(target.value))}>
                  {HOURS.map((label, value) => (
                    <option key={value} value={value}>
                      {label}
                    </option>
                  ))}
                </Select>
              )}
            </Labelled>
            <TextField
              name="keep"
              type="number"
              min={1}
              max={limits.keptBackups}
              label={t("schedule.keep")}
              problems={problems}
              value={keep}
              onChange={({ target }) => setKeep(target.value)}
            />
            <Labelled label={t("schedule.place")} help={place === "folder" && t("schedule.sameDisk")}>
              {(control) => (
                <Select
                  {...control}
                  value={place}
                  onChange={({ target }) => setPlace(target.value as PlaceName)}
                >
                  {places.map((name) => (
                    <option key={name} value={name}>
                      {t(`places.${name}`)}
                    </option>
                  ))}
                </Select>
              )}
            </Labelled>
          </div>
          <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
            <Button type="submit" variant="primary" busy={busy}>
              {common("save")}
            </Button>
            {nextAt && (
              <p className="text-muted">
                {t.rich("schedule.next", { at: () => <SiteMoment at={nextAt} timeZone={timeZone} /> })}
              </p>
            )}
          </div>
        </div>
      </DisabledUntilHydrated>
    </Form>
  );
}
