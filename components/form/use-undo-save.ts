import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { errorToast, toast, type ToastAction } from "../ui/toast";
import { SHAPE } from "./parts";
import type { RecordForm } from "./use-record-form";

/** Gives the Undo of a save, if going back one version takes back the record's own changes and no one else's. */
export function useUndoSave(editor: RecordForm): (saved: RecordData) => ToastAction | undefined {
  const t = useTranslations("form");
  const api = useApi();
  const router = useRouter();
  const { record: before, model } = editor.main;

  const undo = async (saved: RecordData): Promise<void> => {
    const read = (): Promise<RecordData> => api("GET", `${recordPath(saved)}?${SHAPE}`);
    if ((await read()).version !== saved.version) {
      return errorToast(t("undoOvertaken", { title: saved.title }));
    }
    await api("POST", `${recordPath(saved)}/revert`, { version: saved.version - 1 });
    toast(t("reverted"));
    editor.showStored(await read());
    router.refresh();
  };

  return (saved) => {
    const isEdit =
      before?.id === saved.id && before.model === saved.model && before.version + 1 === saved.version;
    // A table's versions are not counted one by one.
    if (!isEdit || model.table) return undefined;
    return {
      label: t("undo"),
      run: () => undo(saved).catch(refusalToast),
    };
  };
}
