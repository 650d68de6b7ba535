"use client";

import { ChevronDown, Play } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ActionView } from "@/lib/records/describe/action-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData, Values } from "@/lib/records/record";
import { splitOverflow } from "../../actions/overflow";
import type { InputDrafts } from "../../actions/read-inputs";
import { problemsOf } from "../../api";
import { useOffers } from "../../palette/offered";
import { Button } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { retryImport } from "../../ui/retry-import";
import type { Elsewhere } from "../conflicts/use-elsewhere";
import type { Runner } from "./use-runner";

const ActionDialog = dynamic(() => retryImport(() => import("../../actions/action-dialog")), {
  loading: () => null,
});

interface Asking {
  action: ActionView;
  /** The record as it was when the question was put, whatever changes behind the dialog. */
  about?: RecordData;
}

interface RecordActionsProps {
  model: ModelView;
  /** As the form shows it. */
  record: RecordData;
  elsewhere: Elsewhere;
  runner: Runner;
  /** Gets the refusal of an action that has no dialog to show it in. */
  onProblems(problems: WordedProblem[]): void;
}

/** The actions that can run on a record now, as buttons and in the palette. */
export function RecordActions({
  model,
  record,
  elsewhere,
  runner,
  onProblems,
}: RecordActionsProps): ReactNode {
  const t = useTranslations("form");
  const [asking, setAsking] = useState<Asking>();
  // A form that cannot be saved closes the dialog to show why, and what was typed there is kept for the next try.
  const [kept, setKept] = useState<{ key: string; typed: InputDrafts }>();
  const { latest = record, state, isOutdated } = elsewhere;
  const offered =
    state === "gone" ? [] : model.workflow.actions.filter(({ key }) => latest.actions.includes(key));
  // A newer version that looks the same, as after a link made in a tab, has been seen too.
  const seen = isOutdated ? record : latest;

  const isBusy = runner.running !== undefined || runner.isLeaving;
  const start = (action: ActionView): void => {
    if (isBusy) return;
    onProblems([]);
    if (action.confirm || action.ask.length > 0) setAsking({ action, about: seen });
    else runner.run(action, {}, seen).catch((error) => onProblems(problemsOf(error)));
  };
  const answer = async (
    { action, about = seen }: Asking,
    input: Values,
    typed: InputDrafts,
  ): Promise<void> => {
    // A refusal brings the form up to date, so another try is about what it shows then.
    setAsking({ action });
    setKept((await runner.run(action, input, about)) ? undefined : { key: action.key, typed });
    setAsking(undefined);
  };
  useOffers(
    offered.map((action) => ({
      icon: Play,
      label: action.label,
      detail: record.title,
      run: () => start(action),
    })),
  );

  const { buttons, rest } = splitOverflow(offered);
  return (
    <>
      {buttons.map((action, index) => (
        <Button
          key={action.key}
          variant={index === 0 ? "soft" : "secondary"}
          busy={runner.running === action.key}
          // The next actions appear a moment before the last one is over.
          aria-disabled={isBusy}
          className="max-w-64 aria-disabled:cursor-wait"
          // By the second click of a double click, the workflow's next action may stand here.
          onClick={({ detail }) => detail > 1 || start(action)}
        >
          <span className="truncate">{action.label}</span>
        </Button>
      ))}
      {rest.length > 0 && (
        <Menu
          trigger={
            <Button busy={rest.some(({ key }) => key === runner.running)}>
              {t("otherActions")}
              <ChevronDown className="-me-1 text-muted" />
            </Button>
          }
        >
          {rest.map((action) => (
            <MenuItem key={action.key} icon={Play} onClick={() => start(action)}>
              {action.label}
            </MenuItem>
          ))}
        </Menu>
      )}
      {asking && (
        <ActionDialog
          modelKey={model.key}
          action={asking.action}
          recordId={record.id}
          typed={kept?.key === asking.action.key ? kept.typed : undefined}
          onRun={(input, typed) => answer(asking, input, typed)}
          onClose={() => setAsking(undefined)}
        />
      )}
    </>
  );
}
