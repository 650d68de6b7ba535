"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { PastePreview, RowPreview } from "@/lib/transfer/paste/preview";
import type { PasteRequest } from "@/lib/transfer/paste/request";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { DiscardDialog } from "../ui/confirm-dialog";
import { CheckboxRow, Textarea } from "../ui/controls";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { RadioQuestion } from "../ui/radio-question";
import { useAction } from "../use-action";
import { type Choosing, hasAnswer, NOTHING_CHOSEN, withAnswer } from "./choices";
import { PastedTable } from "./pasted-table";
import { pastedText } from "./pasted-text";
import { usePastePreview } from "./use-paste-preview";

/** Where pasted rows go: a list, or a form's inline rows. */
export interface Destination {
  model: ModelView;
  /** Those that a column can be given to. */
  fields: FieldView[];
  /** The text with where it lands. Undefined while a question above the preview is open. */
  requestFor(text: string): PasteRequest | undefined;
  /** Names what a row lands on, if it is not added. */
  targetOf(row: RowPreview): string | undefined;
  /** Why these rows do not fit, though the server takes them. */
  obstacleTo(preview: PastePreview): string | undefined;
  /** It throws a refusal. */
  accept(request: PasteRequest, preview: PastePreview): Promise<void> | void;
}

function Clipboard({ onText, onClose }: { onText(text: string): void; onClose(): void }): ReactNode {
  const t = useTranslations();
  const [typed, setTyped] = useState("");
  return (
    <>
      <DialogBody>
        <label className="block space-y-2">
          <span className="block text-muted">{t("paste.how", { max: limits.pastedRows })}</span>
          <Textarea
            autoFocus
            className="min-h-32"
            placeholder={t("paste.here")}
            value={typed}
            // A phone's keyboard inserts what was copied as if it were typed.
            onChange={({ target }) => setTyped(target.value)}
            onPaste={(event) => {
              event.preventDefault();
              onText(pastedText(event.clipboardData));
            }}
          />
        </label>
      </DialogBody>
      <DialogFooter>
        <Button onClick={onClose}>{t("common.cancel")}</Button>
        <Button variant="primary" disabled={!typed.trim()} onClick={() => onText(typed)}>
          {t("paste.preview")}
        </Button>
      </DialogFooter>
    </>
  );
}

function Questions({ preview, choices, onChange }: Choosing & { preview: PastePreview }): ReactNode {
  const t = useTranslations("paste");
  const { questions, header, rows } = preview;
  const offersHeader = !questions.some(({ column }) => !column) && (header || rows.length > 1);
  return (
    <>
      {offersHeader && (
        <CheckboxRow
          checked={choices.header ?? header}
          onChange={({ target }) => onChange({ ...choices, header: target.checked })}
        >
          {t("hasHeadings")}
        </CheckboxRow>
      )}
      {questions.map(({ code, column, message, choices: offered }) => (
        <RadioQuestion
          key={`${code} ${column}`}
          question={message}
          answers={offered.map((choice) => ({
            label: choice.label,
            isChosen: hasAnswer(choices, choice),
            onChoose: () => onChange(withAnswer(choices, choice)),
          }))}
        />
      ))}
    </>
  );
}

function Outcome({ preview, into }: { preview: PastePreview; into: Destination }): ReactNode {
  const t = useTranslations("paste");
  const rows = preview.rows.filter(({ isLeftOut }) => !isLeftOut);
  const covered = rows.filter((row) => into.targetOf(row) !== undefined).length;
  const { created = rows.length - covered, updated = covered, mayUndo = true } = preview;
  return `${t("outcome", { created, updated })}${mayUndo ? "" : ` ${t("noUndo")}`}`;
}

interface ReviewProps extends Choosing {
  into: Destination;
  request: PasteRequest;
  onDone(): void;
  onClose(): void;
  children: ReactNode;
}

function Review({ into, request, onDone, onClose, children, ...choosing }: ReviewProps): ReactNode {
  const t = useTranslations();
  const { preview, refusal, isLoading, retry } = usePastePreview(into.model.key, request);
  const sending = useAction();
  const body = useRef<HTMLDivElement>(null);
  const obstacle = preview && into.obstacleTo(preview);
  const isReady = preview?.isReady && !isLoading && refusal.length === 0 && !obstacle;
  const bad = preview?.rows.flatMap(({ cells, problems }) => [
    ...cells.filter(({ problem }) => problem),
    ...problems,
  ]);

  // So that Enter pastes rather than cancels. Once the user has chosen anything, the focus is theirs.
  const confirm = useRef<HTMLButtonElement>(null);
  const isReadyAtOnce = isReady && choosing.choices === NOTHING_CHOSEN;
  useEffect(() => {
    if (isReadyAtOnce && !document.activeElement?.matches("input, select")) confirm.current?.focus();
  }, [isReadyAtOnce]);

  const showFirstBad = (): void =>
    body.current?.querySelector<HTMLElement>("tbody :is([aria-invalid=true], [data-bad])")?.focus();
  const send = async (): Promise<void> => {
    try {
      await into.accept(request, preview as PastePreview);
      onDone();
    } catch (error) {
      // The records may have changed since the preview.
      retry();
      throw error;
    }
  };
  return (
    <>
      <DialogBody>
        {children}
        <Problems problems={[...refusal, ...sending.problems.slice(0, 1), ...(preview?.problems ?? [])]} />
        {obstacle && <Notice>{obstacle}</Notice>}
        <div ref={body} aria-busy={isLoading} className={clsx("space-y-3", !preview && "min-h-24")}>
          {preview && <Questions preview={preview} {...choosing} />}
          {preview && (
            <PastedTable preview={preview} fields={into.fields} targetOf={into.targetOf} {...choosing} />
          )}
        </div>
      </DialogBody>
      <DialogFooter>
        <p role="status" className="me-auto text-muted">
          {bad?.length ? (
            <button type="button" className="min-h-6 text-danger underline" onClick={showFirstBad}>
              {t("paste.toMend", { count: bad.length })}
            </button>
          ) : preview?.isReady ? (
            <Outcome preview={preview} into={into} />
          ) : (
            !preview && isLoading && t("paste.reading")
          )}
        </p>
        {refusal.some(({ code }) => code === "internal") && (
          <Button onClick={retry}>{t("paste.retry")}</Button>
        )}
        <Button onClick={onClose}>{t("common.cancel")}</Button>
        <Button
          ref={confirm}
          variant="primary"
          busy={sending.busy}
          disabled={!isReady}
          onClick={() => sending.run(send)}
        >
          {t("paste.paste")}
        </Button>
      </DialogFooter>
    </>
  );
}

interface PasteDialogProps {
  /** What was on the clipboard. Without it, the dialog offers a box to paste into. */
  text?: string;
  into: Destination;
  /** Stands above the preview, for a choice of where the rows go. */
  children?: ReactNode;
  onClose(): void;
}

export function PasteDialog({ text: given, into, children, onClose }: PasteDialogProps): ReactNode {
  const t = useTranslations("paste");
  const [text, setText] = useState(given);
  const [choices, setChoices] = useState(NOTHING_CHOSEN);
  const [isAsking, setAsking] = useState(false);
  const hasMends = Object.keys(choices.mends).length > 0;
  const close = (): void => (hasMends ? setAsking(true) : onClose());
  const request = text ? into.requestFor(text) : undefined;
  return (
    <Dialog
      title={t("title", { name: into.model.plural })}
      place={request ? "wide" : "center"}
      persistent={Boolean(text)}
      onClose={close}
    >
      {!text ? (
        <Clipboard onText={setText} onClose={close} />
      ) : request ? (
        <Review
          into={into}
          request={{ ...request, ...choices }}
          choices={choices}
          onChange={setChoices}
          onDone={onClose}
          onClose={close}
        >
          {children}
        </Review>
      ) : (
        <DialogBody>{children}</DialogBody>
      )}
      {isAsking && <DiscardDialog isSaving={false} onDiscard={onClose} onClose={() => setAsking(false)} />}
    </Dialog>
  );
}
