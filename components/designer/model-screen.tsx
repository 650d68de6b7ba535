"use client";

import { ArrowUpRight, Plus, TextCursorInput } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { type Field, inheritedFields, type Rule } from "@/lib/models/definitions";
import { isAdopted } from "@/lib/models/tables";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { useDesigner } from "./designer-context";
import { FieldEditor } from "./field/field-editor";
import { FieldList } from "./field/field-list";
import { FormPreview, type PreviewedForm } from "./model/form-preview";
import { KeyDialog } from "./naming/key-dialog";
import { LookupDialog } from "./field/lookup-dialog";
import { LockSection } from "./lock/lock-section";
import { ModelHeader } from "./model/model-header";
import { OverrideEditor } from "./field/override-editor";
import { RowsList, RowsNotice } from "./rows/rows-list";
import { ownersOf, tablesOf } from "./rows/tables";
import { RuleEditor } from "./rule/rule-editor";
import { RuleList } from "./rule/rule-list";
import { TableSummary } from "./model/table-summary";
import { TimeZoneDialog } from "./model/time-zone-dialog";
import { Workbench } from "./workbench";

type Open =
  | { editor: "field"; field?: Field }
  | { editor: "rule"; type: Rule["type"]; rule?: Rule }
  | { editor: "lookups" | "key" | "timeZone" };

export function ModelScreen(form: PreviewedForm): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const model = catalog.models.find(({ key }) => key === form.view.key);
  if (!model) return null;

  const tables = tablesOf(catalog, model, locale);
  const inherited =
    open?.editor === "field" && inheritedFields(model).find(({ id }) => id === open.field?.id);
  return (
    <>
      <ModelHeader model={model} />
      <Workbench previewTitle={t("preview")} preview={<FormPreview {...form} />}>
        {isAdopted(model) && <TableSummary model={model} onOpen={(editor) => setOpen({ editor })} />}
        <RowsNotice owners={ownersOf(catalog, model, locale)} />
        <div className="flex flex-wrap items-center gap-2">
          <h2 className="me-auto text-base font-semibold">{t("fields")}</h2>
          {model.fields.some(({ type }) => type === "reference") && (
            <Button icon={ArrowUpRight} onClick={() => setOpen({ editor: "lookups" })}>
              {t("lookups.title")}
            </Button>
          )}
          <Button variant="primary" icon={Plus} onClick={() => setOpen({ editor: "field" })}>
            {t("addField")}
          </Button>
        </div>
        {model.fields.length + tables.length === 0 ? (
          <EmptyState icon={TextCursorInput} title={t("noFields")} body={t("noFieldsBody")} />
        ) : (
          <>
            <FieldList model={model} onOpen={(field) => setOpen({ editor: "field", field })} />
            <RowsList tables={tables} />
            <RuleList
              model={model}
              onAdd={(type) => setOpen({ editor: "rule", type })}
              onOpen={(rule) => setOpen({ editor: "rule", type: rule.type, rule })}
            />
            {!model.builtIn && !model.table?.link && <LockSection model={model} />}
          </>
        )}
      </Workbench>
      {inherited && <OverrideEditor model={model} field={inherited} onClose={close} />}
      {open?.editor === "field" && !inherited && (
        <FieldEditor model={model} field={open.field} onClose={close} />
      )}
      {open?.editor === "rule" && (
        <RuleEditor model={model} type={open.type} rule={open.rule} onClose={close} />
      )}
      {open?.editor === "key" && isAdopted(model) && <KeyDialog model={model} onClose={close} />}
      {open?.editor === "timeZone" && isAdopted(model) && <TimeZoneDialog model={model} onClose={close} />}
      {open?.editor === "lookups" && <LookupDialog model={model} onClose={close} />}
    </>
  );
}
