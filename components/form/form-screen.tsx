"use client";

import { Blocks, History } from "lucide-react";
import dynamic from "next/dynamic";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, use, useState } from "react";
import type { ModelView, RelationView } from "@/lib/records/describe/model-view";
import { valueOf } from "@/lib/records/record";
import { ApiError, useApi } from "../api";
import type { Site } from "../designer/designer-context";
import { useListAddress } from "../list/controller/list-address";
import { type Packed, unpack } from "../packed";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { ReadOnlyBar } from "../tables/read-only-bar";
import { Badge } from "../ui/badge";
import { Button, buttonStyle, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EmptyState } from "../ui/empty-state";
import { Form } from "../ui/form";
import { LeaveGuard } from "../ui/leave-guard";
import { Notice } from "../ui/notice";
import { retryImport } from "../ui/retry-import";
import { errorToast } from "../ui/toast";
import { allows, canSave } from "./state/allowed";
import { ChangedNotice } from "./conflicts/changed-notice";
import { DeleteDialog } from "./actions/delete-dialog";
import { FormMenu } from "./actions/form-menu";
import type { FormStart, InlineStart } from "./form-start";
import { InlineRows } from "./layout/inline-rows";
import { RecordFields } from "./layout/record-fields";
import { SaveButtons } from "./saving/save-buttons";
import { useSlowNotice } from "./saving/use-slow-notice";
import { useFirstFocus } from "./use-first-focus";
import { useFormActions } from "./actions/use-form-actions";
import { useNoteOpened } from "./use-note-opened";
import { useRecordForm } from "./state/use-record-form";

interface FormScreenProps {
  model: ModelView;
  start: FormStart;
  /** The labels of the fields that the record loses by becoming this model. */
  lostFields?: string[];
  loadSite(): Promise<Site>;
}

const RelatedTabs = dynamic(() => retryImport(() => import("./related/related-tabs")));
const HistoryDrawer = dynamic(() => retryImport(() => import("../history/history-drawer")), {
  loading: () => null,
});
const CollisionDialog = dynamic(() => retryImport(() => import("./conflicts/collision-dialog")), {
  loading: () => null,
});
const CopyKeyDialog = dynamic(() => retryImport(() => import("./actions/copy-key-dialog")), {
  loading: () => null,
});
const AddFieldDrawer = dynamic(() => retryImport(() => import("../designer/field/add-field-drawer")), {
  loading: () => null,
});

function NoFields({ model }: { model: ModelView }): ReactNode {
  const t = useTranslations("form");
  return (
    <EmptyState icon={Blocks} title={t("noFields")} body={t("noFieldsBody")}>
      {use(FrameContext).isAdministrator && (
        <a href={`/settings/models/${model.key}`} className={buttonStyle()}>
          {t("addFields")}
        </a>
      )}
    </EmptyState>
  );
}

function Screen({
  model,
  start,
  lostFields = [],
  loadSite,
  onRestart,
}: FormScreenProps & { onRestart(): void }): ReactNode {
  const t = useTranslations("form");
  const format = useFormatter();
  const api = useApi();
  const list = useListAddress(model, { id: start.record?.id });
  const editor = useRecordForm(model, start);
  const { isLeaving, copyQuestion, keyQuestion, save, onDeleted, onReverted, reload } = useFormActions(
    model,
    start,
    editor,
    onRestart,
  );
  const { isAdministrator } = use(FrameContext);
  const [isDeleting, setDeleting] = useState(false);
  const [showsHistory, setShowsHistory] = useState(false);
  const [site, setSite] = useState<Site>();
  const { record } = editor.main;
  const isSame = start.record?.model === model.key;
  const isTableReadOnly = model.table?.readOnly !== undefined;
  const isReadOnly = isTableReadOnly || !canSave(editor, start);
  const fields = useFirstFocus(!start.record);
  useNoteOpened(start.record);
  useSlowNotice(editor.isSaving && !editor.question);

  // Without a session, `loadSite` would redirect to the sign-in page and lose what has been typed.
  const addField = (): Promise<void> =>
    api("GET", "me")
      .then(() => loadSite())
      .then(setSite, (error) => errorToast(error instanceof ApiError ? error.message : t("designerAway")));

  const inlineOf = ({ key }: RelationView): InlineStart | undefined => valueOf(start.inlines ?? {}, key);
  const tabs = model.relations.filter((relation) => !inlineOf(relation));
  return (
    <Form onSubmit={() => save("stay")}>
      <ScreenHeader
        title={model.singleton ? model.label : (record?.title ?? t("newRecord"))}
        parent={model.singleton ? undefined : list}
      >
        {model.parent && <Badge>{model.label}</Badge>}
        {record?.draft && (
          <span className="flex max-sm:hidden">
            <Badge color="yellow">{t("draft")}</Badge>
          </span>
        )}
        {isReadOnly && !isTableReadOnly && <Badge>{t("viewOnly")}</Badge>}
        {editor.isDirty && <span className="text-xs text-muted max-lg:hidden">{t("unsaved")}</span>}
        {record && isSame && !isTableReadOnly && (
          <IconButton icon={History} label={t("history")} onClick={() => setShowsHistory(true)} />
        )}
        <FormMenu
          editor={editor}
          isReadOnly={isReadOnly}
          onSave={save}
          onDelete={() => setDeleting(true)}
          onAddField={isAdministrator ? addField : undefined}
        />
        {!isReadOnly && <SaveButtons main={editor.main} busy={editor.isSaving || isLeaving} onSave={save} />}
      </ScreenHeader>
      <ReadOnlyBar model={model} />
      {/* What is typed into a form that is about to be replaced would be lost. */}
      <div
        inert={isLeaving}
        tabIndex={isReadOnly ? 0 : undefined}
        className="relative flex-1 overflow-y-auto -outline-offset-2"
      >
        <div ref={fields} className="mx-auto max-w-4xl space-y-8 p-4 pb-28 md:px-8 md:pt-8">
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
          {model.help && <p className="own-direction text-muted">{model.help}</p>}
          {model.fields.length > 0 ? <RecordFields editor={editor} /> : <NoFields model={model} />}
          {model.relations.map((relation) => {
            const inline = inlineOf(relation);
            return (
              inline && (
                <InlineRows key={relation.key} editor={editor} relation={relation} model={inline.model} />
              )
            );
          })}
          {record && isSame && tabs.length > 0 && (
            <RelatedTabs
              record={record}
              relations={tabs}
              mayLink={allows(editor.main, "update")}
              onLinked={editor.reloadRows}
            />
          )}
        </div>
      </div>
      {record && (
        <ChangedNotice
          editor={editor}
          record={record}
          relations={Object.keys(start.inlines ?? {})}
          isPaused={isLeaving || isDeleting || showsHistory}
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
          <p>{t("uncopied.body", { relations: format.list(copyQuestion.relations), title: record.title })}</p>
        </ConfirmDialog>
      )}
      {keyQuestion && <CopyKeyDialog original={editor} {...keyQuestion} />}
      {editor.question && <CollisionDialog {...editor.question} />}
      {showsHistory && record && (
        <HistoryDrawer
          model={model}
          record={record}
          isDirty={editor.isDirty}
          onReverted={onReverted}
          onClose={() => setShowsHistory(false)}
        />
      )}
      {site && <AddFieldDrawer site={site} modelKey={model.key} onClose={() => setSite(undefined)} />}
    </Form>
  );
}

export function FormScreen({
  packed,
  loadSite,
}: Pick<FormScreenProps, "loadSite"> & { packed: Packed<Omit<FormScreenProps, "loadSite">> }): ReactNode {
  const [entered, setEntered] = useState(0);
  return (
    <Screen key={entered} {...unpack(packed)} loadSite={loadSite} onRestart={() => setEntered(entered + 1)} />
  );
}
