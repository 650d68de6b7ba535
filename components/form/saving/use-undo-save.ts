import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import { refusalToast } from "../../refusal-toast";
import { errorToast, toast, type ToastAction } from "../../ui/toast";
import { isConflict } from "../conflicts/collisions";
import { SHAPE } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";

/** Gives the Undo of a save that edited the record or the rows that it owns. What others have saved since is kept. */
export function useUndoSave(editor: RecordForm): (saved: RecordData) => ToastAction | undefined {
  const t = useTranslations("form");
  const api = useApi();
  const router = useRouter();
  const before = editor.main.record;

  const undo = async (saved: RecordData): Promise<void> => {
    try {
      await api("POST", `${recordPath(saved)}/undo`, { version: saved.version });
    } catch (error) {
      if (!isConflict(error)) throw error;
      return errorToast(t("undoOvertaken", { title: saved.title }));
    }
    toast(t("reverted"));
    editor.showStored(await api("GET", `${recordPath(saved)}?${SHAPE}`));
    await editor.reloadRows();
    router.refresh();
  };

  return (saved) => {
    if (before?.id !== saved.id || before.model !== saved.model || before.version === saved.version) {
      return undefined;
    }
    // A save with no changes returns the latest version, which may be someone else's.
    if (!editor.isDirty && before.draft === saved.draft) return undefined;
    return { label: t("undo"), run: () => undo(saved).catch(refusalToast) };
  };
}
