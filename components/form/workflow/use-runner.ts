import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useRef, useState, useTransition } from "react";
import type { RecordLink } from "@/lib/problems";
import type { ActionView } from "@/lib/records/describe/action-view";
import type { RecordData, Values } from "@/lib/records/record";
import { recordAddress, recordPath } from "../../addresses";
import { ApiError, useApi } from "../../api";
import type { RecordPanel } from "../../list/controller/use-record-panel";
import { refusalToast } from "../../refusal-toast";
import { toast } from "../../ui/toast";
import { closeRecord } from "../page/form-place";
import { SHAPE } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";

interface Outcome {
  created: RecordLink[];
  undo: string | null;
}

export interface Runner {
  /** The key of the action that is running. */
  running?: string;
  /** True while the form is about to be replaced by another screen. */
  isLeaving: boolean;
  /**
   * Saves the form, and runs the action on the version that the user has seen. It answers false if the form could not be
   * saved, which the form then shows, and throws if the action is refused.
   */
  run(action: ActionView, input: Values, seen: RecordData): Promise<boolean>;
}

const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ApiError && statuses.includes(error.status);

/** Runs a form's actions, and shows what has come of them. */
export function useRunner(editor: RecordForm, panel?: RecordPanel): Runner {
  const t = useTranslations("form");
  const api = useApi();
  const router = useRouter();
  const [running, setRunning] = useState<string>();
  const isRunning = useRef(false);
  const [isLeaving, startLeaving] = useTransition();
  const { model } = editor.main;

  // The refresh drops the pages that Back would otherwise show as they were before the action.
  const go = (address: string): void =>
    startLeaving(() => {
      router.push(address);
      router.refresh();
    });

  /** Answers false if the record is gone, or out of the user's sight. Other failures are left to the live updates. */
  const showStored = async (record: RecordData): Promise<boolean> => {
    try {
      editor.showStored(await api("GET", `${recordPath(record)}?${SHAPE}`));
      await editor.reloadRows();
      return true;
    } catch (error) {
      return !hasStatus(error, 403, 404);
    }
  };

  const takeBack = async (record: RecordData, token: string, created: RecordLink[]): Promise<void> => {
    await api("POST", `models/${record.model}/bulk/${encodeURIComponent(token)}/undo`);
    toast(t("actionUndone"));
    if (created.some((link) => recordAddress(link) === location.pathname)) {
      router.replace(recordAddress(record));
    } else await showStored(record);
    router.refresh();
  };

  const send = async ({ key, label }: ActionView, input: Values, record: RecordData): Promise<void> => {
    const { created, undo } = await api<Outcome>("POST", `${recordPath(record)}/actions/${key}`, {
      input,
      version: record.version,
    });
    // A new row is shown here, so there is nowhere to lead to.
    const isRow = (link: RecordLink): boolean =>
      model.relations.some(({ inline, target }) => inline && target.key === link.model);
    const made = created.find((link) => !isRow(link));
    toast(
      made
        ? t("actionMade", { action: label, title: made.title })
        : t("actionDone", { action: label, title: record.title }),
      undo ? { label: t("undo"), run: () => takeBack(record, undo, created).catch(refusalToast) } : undefined,
    );
    if (made) go(recordAddress(made));
    else if (await showStored(record)) router.refresh();
    else go(closeRecord(model, record, panel));
  };

  return {
    running,
    isLeaving,
    async run(action, input, seen) {
      if (isRunning.current) return false;
      isRunning.current = true;
      setRunning(action.key);
      try {
        const record = editor.isDirty ? await editor.save() : seen;
        if (record) await send(action, input, record);
        return record !== undefined;
      } catch (error) {
        // The record has moved on, and the user must see how before trying again.
        if (hasStatus(error, 409)) await showStored(seen);
        throw error;
      } finally {
        isRunning.current = false;
        setRunning(undefined);
      }
    },
  };
}
