"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ActionView } from "@/lib/records/describe/action-view";
import type { Values } from "@/lib/records/record";
import { problemsOf } from "../api";
import { useViewerLocale } from "../locale";
import { Problems, useWording } from "../problems";
import { refusalToast } from "../refusal-toast";
import { Button } from "../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { Form } from "../ui/form";
import { ActionInput } from "./action-input";
import { draftOf, type InputDrafts, readInput } from "./read-inputs";

export interface ActionDialogProps {
  modelKey: string;
  action: ActionView;
  /** Given when it runs on one record, which may narrow the choices of a reference. */
  recordId?: string;
  /** What was typed the last time that it was open. */
  typed?: InputDrafts;
  /** Runs the action, and closes the dialog. If it throws an `ApiError`, the dialog shows the problems. */
  onRun(input: Values, typed: InputDrafts): Promise<unknown>;
  /** In place of the action's label, on the button that runs it. */
  submitLabel?: string;
  disabled?: boolean;
  /** Draws the problems that belong to no input. */
  showProblems?(problems: WordedProblem[]): ReactNode;
  onClose(): void;
  /** Stands above the question: what it will run on, or how far it has got. */
  children?: ReactNode;
}

const pathOf = ({ key }: { key: string }): string => `input.${key}`;

/** Puts an action's question, and asks for its inputs. */
export default function ActionDialog({
  modelKey,
  action,
  recordId,
  typed,
  onRun,
  submitLabel = action.label,
  disabled,
  showProblems = (problems) => <Problems problems={problems} />,
  onClose,
  children,
}: ActionDialogProps): ReactNode {
  const t = useTranslations("common");
  const locale = useViewerLocale();
  const word = useWording();
  const [drafts, setDrafts] = useState<InputDrafts>(typed ?? new Map());
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  const [refusals, setRefusals] = useState(0);
  const [busy, setBusy] = useState(false);
  const isRunning = useRef(false);
  const inputs = useRef<HTMLDivElement>(null);
  useEffect(() => inputs.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus(), [refusals]);

  const refuse = (found: WordedProblem[]): void => {
    setProblems(found);
    setRefusals((count) => count + 1);
  };
  const submit = async (): Promise<void> => {
    if (isRunning.current || disabled) return;
    const readings = action.ask.map((input) => ({ key: input.key, ...readInput(input, drafts, locale) }));
    const found = readings.flatMap(({ problem, ...input }) =>
      problem ? { path: pathOf(input), code: problem.code, message: word(problem) } : [],
    );
    if (found.length > 0) return refuse(found);
    isRunning.current = true;
    setBusy(true);
    try {
      await onRun(Object.fromEntries(readings.map(({ key, value }) => [key, value])), drafts);
    } catch (error) {
      // It may have been closed meanwhile.
      if (inputs.current) refuse(problemsOf(error));
      else refusalToast(error);
    } finally {
      isRunning.current = false;
      setBusy(false);
    }
  };

  return (
    // The second click of a double click on the action's button lands outside, and must not close this.
    <Dialog title={action.label} persistent onClose={onClose}>
      <Form onSubmit={submit}>
        <DialogBody>
          {children}
          {action.confirm && <p className="own-direction whitespace-pre-line">{action.confirm}</p>}
          {showProblems(problems.filter(({ path }) => !action.ask.some((input) => pathOf(input) === path)))}
          <div ref={inputs} className="space-y-4 empty:hidden">
            {action.ask.map((input, index) => (
              <ActionInput
                key={input.key}
                {...{ input, recordId }}
                choicesPath={`models/${modelKey}/actions/${action.key}/choices/${input.key}`}
                draft={draftOf(input, drafts, locale)}
                error={problems.find(({ path }) => path === pathOf(input))?.message}
                isFirst={index === 0}
                onChange={(draft) => {
                  setDrafts((old) => new Map(old).set(input.key, draft));
                  setProblems((old) => old.filter(({ path }) => path !== pathOf(input)));
                }}
              />
            ))}
          </div>
        </DialogBody>
        <DialogFooter>
          <Button onClick={onClose}>{t(busy ? "close" : "cancel")}</Button>
          <Button
            type="submit"
            variant="primary"
            busy={busy}
            disabled={disabled}
            className="max-w-full"
            // Nor must that click answer the question.
            onClick={(event) => event.detail > 1 && event.preventDefault()}
          >
            <span className="truncate">{submitLabel}</span>
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
