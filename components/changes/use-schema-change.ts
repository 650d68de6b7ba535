import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useTransition } from "react";
import { toast } from "../ui/toast";
import { type Action, useAction } from "../use-action";
import type { ChangeRequest, SendOptions } from "./requests";
import { useSavedToast } from "./use-saved-toast";
import { useSendChange } from "./use-send-change";

interface ApplyOptions extends Omit<SendOptions, "dryRun"> {
  /** Runs together with the refresh, so the screen changes once. */
  onApplied?(): void;
  onRefused?(): void;
}

export interface SchemaChange extends Omit<Action, "run"> {
  apply(request: ChangeRequest, options?: ApplyOptions): Promise<void>;
}

export function useSchemaChange(): SchemaChange {
  const t = useTranslations("changes");
  const send = useSendChange();
  const router = useRouter();
  const saySaved = useSavedToast();
  const { run, busy, ...action } = useAction();
  const [isRefreshing, startRefreshing] = useTransition();
  return {
    ...action,
    busy: busy || isRefreshing,
    apply: (request, { onApplied, onRefused, ...options } = {}) =>
      run(async () => {
        const { change } = await send(request, options).catch((error) => {
          onRefused?.();
          throw error;
        });
        if ("undoes" in request) toast(t("undoneToast"));
        else saySaved(change);
        startRefreshing(() => {
          onApplied?.();
          router.refresh();
        });
      }),
  };
}
