import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useTransition } from "react";
import { useApi } from "../api";
import { toast } from "../ui/toast";
import { type Action, useAction } from "../use-action";

export interface SchemaChange extends Omit<Action, "run"> {
  /** Applies a blueprint. `then` runs together with the refresh, so the screen changes once. */
  apply(blueprint: unknown, then?: () => void): Promise<void>;
}

export function useSchemaChange(): SchemaChange {
  const t = useTranslations("designer");
  const api = useApi();
  const router = useRouter();
  const { run, busy, ...action } = useAction();
  const [isRefreshing, startRefreshing] = useTransition();
  return {
    ...action,
    busy: busy || isRefreshing,
    apply: (blueprint, then) =>
      run(async () => {
        await api("POST", "schema/apply", blueprint);
        toast(t("saved"));
        startRefreshing(() => {
          then?.();
          router.refresh();
        });
      }),
  };
}
