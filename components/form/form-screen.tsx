"use client";

import { History } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, use, useEffect, useRef, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import { ApiError, useApi } from "../api";
import type { Site } from "../designer/designer-context";
import { PrintMenu } from "../documents/print-menu";
import type { RecordPanel } from "../list/controller/use-record-panel";
import { type Packed, unpack } from "../packed";
import { Problems } from "../problems";
import { FrameContext } from "../shell/frame";
import { ReadOnlyBar } from "../tables/read-only-bar";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Form } from "../ui/form";
import { LeaveGuard } from "../ui/leave-guard";
import { Notice } from "../ui/notice";
import { retryImport } from "../ui/retry-import";
import { errorToast } from "../ui/toast";
import { canSave } from "./state/allowed";
import { ChangedNotice } from "./conflicts/changed-notice";
import { useElsewhere } from "./conflicts/use-elsewhere";
import { DeleteDialog } from "./actions/delete-dialog";
import { FormMenu } from "./actions/form-menu";
import type { FormStart } from "./form-start";
import { PageBar, PanelBar } from "./page/record-bar";
import { RecordBody } from "./page/record-body";
import { RecordHeader } from "./page/record-header";
import { SidePanel } from "./page/side-panel";
import { useArrivalCheck } from "./page/use-arrival-check";
import { useSidePanel } from "./page/use-side-panel";
import { SaveButtons } from "./saving/save-buttons";
import { useSlowNotice } from "./saving/use-slow-notice";
import { useFirstFocus } from "./use-first-focus";
import { useFormActions } from "./actions/use-form-actions";
import { useNoteOpened } from "./use-note-opened";
import { useRecordForm } from "./state/use-record-form";
import { RecordActions } from "./workflow/record-actions";
import { useRunner } from "./workflow/use-runner";

interface FormScreenProps {
  model: ModelView;
  start: FormStart;
  /** The labels of the fields that the record loses by becoming this model. */
  lostFields?: string[];
  /** What the cookie says of the side panel. */
  sidePanel?: string;
  /** Given when the record is open beside a list. */
  panel?: RecordPanel;
  loadSite?(): Promise<Site>;
}

const CollisionDialog = dynamic(() => retryImport(() => import("./conflicts/collision-dialog")), {
  loading: () => null,
});
const CopyKeyDialog = dynamic(() => retryImport(() => import("./actions/copy-key-dialog")), {
  loading: () => null,
});
const AddFieldDrawer = dynamic(() => retryImport(() => import("../designer/field/add-field-drawer")), {
  loading: () => null,
});

/** An action may have been run from the palette, far down the page. */
function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

function Screen({
  model,
  start,
  lostFields = [],
  sidePanel,
  panel,
  loadSite,
  onRestart,
}: FormScreenProps & { onRestart(): void }): ReactNode {
  const t = useTranslations("form");
  const comments = useTranslations("comments");
  const format = useFormatter();
  const api = useApi();
  const router = useRouter();
  const editor = useRecordForm(model, start);
  const {
    isLeaving: isClosing,
    copyQuestion,
    keyQuestion,
    save,
    onDeleted,
    onReverted,
    reload,
  } = useFormActions(model, start, editor, onRestart, panel);
  const { isAdministrator } = use(FrameContext);
  const [isDeleting, setDeleting] = useState(false);
  const side = useSidePanel(sidePanel, !panel);
  const historyButton = useRef<HTMLButtonElement>(null);
  const runner = useRunner(editor, panel);
  const [refusal, setRefusal] = useState<WordedProblem[]>([]);
  const isLeaving = isClosing || runner.isLeaving;
  const elsewhere = useElsewhere(editor, isLeaving || isDeleting || runner.running !== undefined);
  const [site, setSite] = useState<Site>();
  const { record } = editor.main;
  const isSame = start.record?.model === model.key;
  const isTableReadOnly = model.table?.readOnly !== undefined;
  const isReadOnly = isTableReadOnly || !canSave(editor, start);
  const fields = useFirstFocus(!start.record);
  // What the user does in the list, such as a drag, loads the open record again. That change is no news to them.
  const hasReloaded =
    panel !== undefined &&
    !editor.isDirty &&
    elsewhere.isWatching &&
    elsewhere.state === "changed" &&
    start.record?.version !== record?.version &&
    start.record?.version === elsewhere.latest?.version;
  useEffect(() => void (hasReloaded && onRestart()), [hasReloaded, onRestart]);
  useArrivalCheck(editor, onRestart);
  useNoteOpened(start.record);
  useSlowNotice(editor.isSaving && !editor.question);

  // Without a session, `loadSite` would redirect to the sign-in page and lose what has been typed.
  const addField = (): Promise<void> =>
    api("GET", "me")
      .then(() => loadSite?.())
      .then(setSite, (error) => errorToast(error instanceof ApiError ? error.message : t("designerAway")));

  const saveFirst = async (): Promise<boolean> => {
    const saved = await editor.save();
    router.refresh();
    return saved !== undefined;
  };
  const submit = (): void => {
    setRefusal([]);
    if (!runner.running) save("stay");
  };

  const title = model.singleton ? model.label : (record?.title ?? t("newRecord"));
  const hasHistory = record && isSame && !isTableReadOnly;
  const controls = (
    <>
      {editor.isDirty && (
        <span className="text-xs whitespace-nowrap text-muted @max-2xl:hidden">{t("unsaved")}</span>
      )}
      {hasHistory && (
        <IconButton
          ref={historyButton}
          icon={History}
          label={comments("panel")}
          aria-expanded={side.place !== undefined}
          className="aria-expanded:bg-hover aria-expanded:text-ink"
          onClick={side.toggle}
        />
      )}
      <FormMenu
        editor={editor}
        isReadOnly={isReadOnly}
        onSave={save}
        onDelete={() => setDeleting(true)}
        onAddField={isAdministrator && loadSite ? addField : undefined}
      />
      {!isReadOnly && <SaveButtons main={editor.main} busy={editor.isSaving || isLeaving} onSave={save} />}
    </>
  );
  return (
    <div className="flex min-h-0 flex-1">
      <Form onSubmit={submit} className="@container flex min-w-0 flex-1 flex-col">
        {panel ? (
          <PanelBar {...{ model, record, panel }}>{controls}</PanelBar>
        ) : (
          <PageBar {...{ model, record, title }}>{controls}</PageBar>
        )}
        <ReadOnlyBar model={model} />
        {/* What is typed into a form that is about to be replaced would be lost. */}
        <div
          inert={isLeaving}
          tabIndex={isReadOnly ? 0 : undefined}
          className="relative flex-1 overflow-y-auto -outline-offset-2"
        >
          <div ref={fields} className="space-y-7 p-4 pb-28 @lg:px-6 @lg:pt-6 @5xl:px-8">
            <RecordHeader
              main={editor.main}
              latest={elsewhere.latest}
              title={title}
              isHeading={panel !== undefined}
              isBusy={runner.running !== undefined}
              isViewOnly={isReadOnly && !isTableReadOnly}
            >
              {record && isSame && (
                <RecordActions {...{ model, record, elsewhere, runner }} onProblems={setRefusal} />
              )}
              {record && isSame && (
                <PrintMenu model={model} id={record.id} save={editor.isDirty ? saveFirst : undefined} />
              )}
            </RecordHeader>
            {refusal.length > 0 && (
              <div ref={reveal} className="scroll-mt-48">
                <Problems problems={refusal} />
              </div>
            )}
            {start.record && !isSame && (
              <Notice tone="info">
                {t("becoming", {
                  model: model.label,
                  count: lostFields.length,
                  fields: format.list(lostFields),
                })}
              </Notice>
            )}
            {record?.draft && !isReadOnly && (
              <Notice tone="info">
                <p>{t("draftNotice")}</p>
                {/* A narrow header has no room for this beside the title. */}
                <Button variant="primary" className="mt-1 md:hidden" onClick={() => save("stay", false)}>
                  {t("finish")}
                </Button>
              </Notice>
            )}
            {/* The dialog that asks for a copy’s key shows the problems itself. */}
            <RecordBody editor={keyQuestion ? { ...editor, problems: [] } : editor} start={start} />
          </div>
        </div>
        {record && (
          <ChangedNotice
            editor={editor}
            record={record}
            relations={Object.keys(start.inlines ?? {})}
            elsewhere={elsewhere}
            onReload={reload}
          />
        )}
        {editor.isDirty && !isLeaving && <LeaveGuard isSaving={editor.isSaving} />}
        {isDeleting && record && (
          <DeleteDialog
            record={record}
            hasTrash={!model.table}
            onDeleted={() => onDeleted(record)}
            onClose={() => setDeleting(false)}
          />
        )}
        {copyQuestion && record && (
          <ConfirmDialog
            title={t("uncopied.title")}
            action={t("uncopied.confirm")}
            variant="primary"
            onConfirm={copyQuestion.onConfirm}
            onClose={copyQuestion.onClose}
          >
            <p>
              {t("uncopied.body", { relations: format.list(copyQuestion.relations), title: record.title })}
            </p>
          </ConfirmDialog>
        )}
        {keyQuestion && <CopyKeyDialog original={editor} {...keyQuestion} />}
        {editor.question && <CollisionDialog {...editor.question} />}
        {site && <AddFieldDrawer site={site} modelKey={model.key} onClose={() => setSite(undefined)} />}
      </Form>
      {hasHistory && (
        <SidePanel
          state={side}
          {...{ model, record, onReverted }}
          isDirty={editor.isDirty}
          onClosed={() => historyButton.current?.focus()}
        />
      )}
    </div>
  );
}

/** A record with its form, as a page or in the panel beside a list. */
export function RecordScreen(props: FormScreenProps): ReactNode {
  const [entered, setEntered] = useState(0);
  return <Screen key={entered} {...props} onRestart={() => setEntered(entered + 1)} />;
}

export function FormScreen({
  packed,
  loadSite,
}: Pick<FormScreenProps, "loadSite"> & {
  packed: Packed<Omit<FormScreenProps, "loadSite" | "panel">>;
}): ReactNode {
  return <RecordScreen {...unpack(packed)} loadSite={loadSite} />;
}
