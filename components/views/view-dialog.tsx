"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useState } from "react";
import { flushSync } from "react-dom";
import { translationsOf } from "@/lib/i18n/text";
import type { SavedView } from "@/lib/views";
import { useApi } from "../api";
import { useList } from "../list/controller/list-context";
import { Problems } from "../problems";
import { FrameContext } from "../shell/frame";
import { followLink } from "../ui/follow-link";
import { CheckboxRow } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { inShownPeriod, viewAddress, viewPath } from "./address";
import { NameEditor } from "./name-editor";
import { labelFrom } from "./names";
import { useShown } from "./use-shown";

export type Naming = "new" | "rename";

interface ViewDialogProps {
  naming: Naming;
  /** The view that is open. */
  view?: SavedView;
  siteLanguage: string;
  onClose(): void;
}

/** Saves what the list shows as a new view, or renames the open one. */
export default function ViewDialog({ naming, view, siteLanguage, onClose }: ViewDialogProps): ReactNode {
  const t = useTranslations("views");
  const api = useApi();
  const router = useRouter();
  const { isAdministrator } = use(FrameContext);
  const { model } = useList();
  const { selection } = useShown(view);
  const { busy, problems, run } = useAction();
  const renamed = naming === "rename" ? view : undefined;
  const [namesAtFirst] = useState(() =>
    translationsOf(renamed && (renamed.label ?? renamed.name), siteLanguage),
  );
  const [names, setNames] = useState(namesAtFirst);
  const [shared, setShared] = useState(renamed?.shared ?? false);

  const save = async (): Promise<void> => {
    const label = labelFrom(names, siteLanguage, shared);
    if (renamed) await api("PATCH", viewPath(renamed), { label });
    else {
      const view = await api<SavedView>("POST", `models/${model.key}/views`, { ...selection, label, shared });
      // Or this dialog would ask about its own changes, which are saved.
      flushSync(onClose);
      followLink(inShownPeriod(viewAddress(view)));
    }
    router.refresh();
    toast(t("saved"));
    onClose();
  };

  return (
    <EditingDialog
      title={t(renamed ? "rename" : "saveAs")}
      place="center"
      isDirty={names !== namesAtFirst}
      busy={busy}
      onSubmit={() => run(save)}
      onClose={onClose}
    >
      {!renamed && <p className="text-muted">{t("saveHelp")}</p>}
      <NameEditor
        names={names}
        siteLanguage={siteLanguage}
        placeholder={renamed?.name}
        error={problems.find(({ path }) => path === "label")?.message}
        onChange={setNames}
      />
      {!renamed && (
        <div>
          {isAdministrator && (
            <CheckboxRow checked={shared} onChange={({ target }) => setShared(target.checked)}>
              {t("share")}
            </CheckboxRow>
          )}
          <p className="text-xs text-muted">{t(shared ? "sharedHelp" : "personalHelp")}</p>
        </div>
      )}
      <Problems problems={problems.filter(({ path }) => path !== "label")} />
    </EditingDialog>
  );
}
