import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { use, useState } from "react";
import type { SavedView } from "@/lib/views";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { FrameContext } from "../shell/frame";
import { followLink } from "../ui/follow-link";
import { toast } from "../ui/toast";
import { inShownPeriod, viewAddress, viewPath } from "./address";
import { wholeSelection, type WholeSelection } from "./use-shown";

export interface ViewActions {
  /** Only an administrator may change a shared view. */
  mayChange: boolean;
  busy: boolean;
  update(selection: WholeSelection): void;
  remove(): void;
}

/** Both can be undone from their toasts, so neither asks first. */
export function useViewActions(view: SavedView): ViewActions {
  const t = useTranslations("views");
  const api = useApi();
  const router = useRouter();
  const { isAdministrator } = use(FrameContext);
  const [busy, setBusy] = useState(false);
  const { id, model, shared, name, label = name } = view;

  /** The work gives the address to show afterwards. The sidebar is refreshed along with it. */
  const run = (work: () => Promise<string>): void => {
    setBusy(true);
    work()
      .then((address) => {
        // nuqs forgets the parameters that it has set only when an address is pushed.
        followLink(address);
        router.refresh();
      })
      .catch(refusalToast)
      .finally(() => setBusy(false));
  };
  const tell = (message: string, undo: () => Promise<SavedView>): void =>
    toast(message, { label: t("undo"), run: () => run(() => undo().then(viewAddress)) });

  return {
    mayChange: !shared || isAdministrator,
    busy,
    update: (selection) =>
      run(async () => {
        await api("PATCH", viewPath(view), selection);
        tell(t("saved"), () => api("PATCH", viewPath(view), wholeSelection(view)));
        return inShownPeriod(viewAddress(view));
      }),
    remove: () =>
      run(async () => {
        await api("DELETE", viewPath(view));
        const again = { ...wholeSelection(view), label, shared, key: shared ? id : undefined };
        tell(t("deleted", { name }), () => api("POST", `models/${model}/views`, again));
        return `/m/${model}`;
      }),
  };
}
