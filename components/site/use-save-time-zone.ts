"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useApi } from "../api";
import { toast } from "../ui/toast";
import { type Action, useAction } from "../use-action";
import { zoneLabel } from "./time-zones";

export function useSaveTimeZone(): Action & { save(timeZone: string): Promise<void> } {
  const t = useTranslations("site");
  const api = useApi();
  const router = useRouter();
  const action = useAction();
  const save = (timeZone: string): Promise<void> =>
    action.run(async () => {
      await api("PATCH", "settings", { timeZone });
      toast(t("saved", { zone: zoneLabel(timeZone) }));
      router.refresh();
    });
  return { ...action, save };
}
