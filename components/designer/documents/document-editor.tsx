"use client";

import { Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { productLanguages } from "@/lib/i18n/locale";
import type { Model } from "@/lib/models/definitions";
import { DEFAULT_DOCUMENT, type DocumentBlueprint, paperSizes } from "@/lib/models/documents";
import { suggestKey } from "@/lib/models/keys";
import { blockTypesIn } from "@/lib/schema/merge/blocks";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { CheckboxRow, Input, Select } from "../../ui/controls";
import { Disclosure } from "../../ui/disclosure";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { firstWords, modelChange, patchOf } from "../editing/patches";
import { SaveBar } from "../editing/save-bar";
import { useLayoutChange } from "../layout/use-layout-change";
import { Workbench } from "../workbench";
import { BlockList } from "./block-list";
import { DocumentPreview } from "./document-preview";
import { type Editing, EditingContext } from "./editing";
import { TemplateInput, WordsInput } from "./inputs";
import { UnreadLetterheads } from "./unread-letterheads";

interface DocumentEditorProps {
  model: Model;
  /** The document as it is stored, or else the first draft of a new one. */
  start: DocumentBlueprint;
  isNew: boolean;
  /** The way to the model's other documents. It is told whether leaving would lose edits. */
  switcher(isDirty: boolean): ReactNode;
  /** Gives the key that it has now, or none if it is gone. */
  onSettled(key: string | undefined): void;
}

export function DocumentEditor({ model, start, isNew, switcher, onSettled }: DocumentEditorProps): ReactNode {
  const t = useTranslations("documents.editor");
  const { siteLanguage } = useDesigner();
  const names = new Intl.DisplayNames(useViewerLocale().language, { type: "language" });
  const [language, setLanguage] = useState(siteLanguage);
  const [edits, setEdits] = useState<Partial<DocumentBlueprint>>({});
  const set = (changes: Partial<DocumentBlueprint>): void => setEdits({ ...edits, ...changes });

  const taken = [DEFAULT_DOCUMENT, ...(model.documents ?? []).map(({ key }) => key)];
  const suggested = isNew && edits.label ? suggestKey(firstWords(edits.label), taken, "document") : start.key;
  const draft = { ...start, key: suggested, ...edits };
  const patch = patchOf(isNew ? undefined : start, draft);
  const change = useLayoutChange(model, { documents: [patch] }, () => {
    setEdits({});
    onSettled(draft.key);
  });
  const removal = useSchemaChange();
  const remove = (): Promise<void> =>
    removal.apply(
      { blueprint: modelChange({ key: model.key, documents: [{ key: start.key, remove: true }] }) },
      { onApplied: () => onSettled(undefined) },
    );
  const problemAt: Editing["problemAt"] = (path) =>
    change.problems.find((problem) =>
      `${problem.path}.`.replace(/^(?:[^.]+\.){4}/, "").startsWith(`${path}.`),
    );

  const preview = (
    <DocumentPreview
      document={patch}
      isBroken={change.problems.length > 0}
      savedKey={change.isDirty ? undefined : start.key}
    />
  );
  return (
    <EditingContext value={{ model, language, problemAt }}>
      <Workbench previewTitle={t("preview")} previewHelp={t("previewHelp")} preview={preview}>
        {switcher(change.isDirty)}
        <UnreadLetterheads model={model} />
        <fieldset role="none" disabled={change.busy} className="min-w-0 space-y-4">
          <div className="grid grid-cols-[2fr_1fr] gap-3">
            <Labelled label={t("label")} error={problemAt("label")?.message}>
              {({ id }) => (
                <WordsInput
                  id={id}
                  label={t("label")}
                  value={draft.label}
                  onChange={(label) => set({ label })}
                />
              )}
            </Labelled>
            <Labelled label={t("language")}>
              {(control) => (
                <Select {...control} value={language} onChange={({ target }) => setLanguage(target.value)}>
                  {[...new Set([siteLanguage, ...Object.keys(productLanguages)])].map((tag) => (
                    <option key={tag} value={tag}>
                      {names.of(tag)}
                    </option>
                  ))}
                </Select>
              )}
            </Labelled>
          </div>
          <BlockList
            blocks={draft.blocks}
            path="blocks"
            types={blockTypesIn.document}
            onChange={(blocks) => set({ blocks })}
          />
          <Disclosure summary={t("fileAndPaper")}>
            <div className="space-y-3">
              <TemplateInput
                label={t("fileName")}
                rows={1}
                value={draft.name}
                path="name"
                onChange={(name) => set({ name })}
              />
              <div className="grid grid-cols-2 gap-3">
                <Labelled label={t("paper")}>
                  {(control) => (
                    <Select
                      {...control}
                      value={draft.paper ?? "A4"}
                      onChange={({ target }) =>
                        set({ paper: paperSizes.find((size) => size === target.value) })
                      }
                    >
                      {paperSizes.map((size) => (
                        <option key={size} value={size}>
                          {size === "A4" ? size : t("letter")}
                        </option>
                      ))}
                    </Select>
                  )}
                </Labelled>
                <Labelled label={t("key")} error={problemAt("key")?.message}>
                  {(control) => (
                    <Input
                      {...control}
                      dir="ltr"
                      value={draft.key}
                      onChange={({ target }) => set({ key: target.value })}
                    />
                  )}
                </Labelled>
              </div>
              <CheckboxRow
                checked={draft.landscape ?? false}
                onChange={({ target }) => set({ landscape: target.checked })}
              >
                {t("landscape")}
              </CheckboxRow>
            </div>
          </Disclosure>
          {!isNew && (
            <Button variant="ghost" icon={Trash2} busy={removal.busy} className="-ms-3" onClick={remove}>
              {t("removeDocument")}
            </Button>
          )}
        </fieldset>
      </Workbench>
      <SaveBar
        {...change}
        problems={[...change.problems, ...removal.problems]}
        discard={() => {
          change.discard();
          onSettled(isNew ? undefined : start.key);
        }}
      />
    </EditingContext>
  );
}
