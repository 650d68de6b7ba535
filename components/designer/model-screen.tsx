"use client";

import { ArrowUpRight, Plus, Settings2, Table2, TextCursorInput } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { type Field, inheritedFields, type Rule } from "@/lib/models/definitions";
import { isAdopted } from "@/lib/models/tables";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/model-view";
import type { Preview } from "@/lib/records/record";
import { RecordFields } from "../form/record-fields";
import { useRecordForm } from "../form/use-record-form";
import { Problems } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Link } from "../ui/link";
import { useDesigner } from "./designer-context";
import { FieldEditor } from "./field-editor";
import { FieldList } from "./field-list";
import { KeyDialog } from "./key-dialog";
import { LookupDialog } from "./lookup-dialog";
import { ModelEditor } from "./model-editor";
import { OverrideEditor } from "./override-editor";
import { RuleEditor } from "./rule-editor";
import { RuleList } from "./rule-list";
import { TableSummary } from "./table-summary";

interface ModelScreenProps {
  view: ModelView;
  preview: Preview;
  /** Why the form cannot be previewed. */
  problems: WordedProblem[];
}

type Open =
  | { editor: "field"; field?: Field }
  | { editor: "rule"; type: Rule["type"]; rule?: Rule }
  | { editor: "model" | "lookups" | "key" };

/** The real form, with its defaults, choices and computed fields at work, and no way to save. */
function FormPreview({ view, preview }: Omit<ModelScreenProps, "problems">): ReactNode {
  return <RecordFields editor={useRecordForm(view, preview)} canAdd={false} />;
}

export function ModelScreen({ view, preview, problems }: ModelScreenProps): ReactNode {
  const t = useTranslations("designer");
  const { catalog } = useDesigner();
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const model = catalog.models.find(({ key }) => key === view.key);
  if (!model) return null;

  const inherited =
    open?.editor === "field" && inheritedFields(model).find(({ id }) => id === open.field?.id);
  const addField = (
    <Button variant="primary" icon={Plus} onClick={() => setOpen({ editor: "field" })}>
      {t("addField")}
    </Button>
  );
  return (
    <>
      <ScreenHeader title={view.label} parent={{ href: "/settings/models", label: t("models") }}>
        <Link href={`/m/${model.key}`} className={buttonStyle("ghost")}>
          <Table2 />
          <span className="max-sm:sr-only">{t("openRecords")}</span>
        </Link>
        <Button icon={Settings2} onClick={() => setOpen({ editor: "model" })}>
          <span className="max-sm:sr-only">{t("modelSettings")}</span>
        </Button>
      </ScreenHeader>
      {model.fields.length === 0 ? (
        <EmptyState icon={TextCursorInput} title={t("noFields")} body={t("noFieldsBody")}>
          {addField}
        </EmptyState>
      ) : (
        <div className="relative min-h-0 flex-1 overflow-y-auto lg:grid lg:grid-cols-2 lg:overflow-hidden">
          <section className="relative space-y-4 p-4 md:p-6 lg:overflow-y-auto">
            {isAdopted(model) && (
              <TableSummary model={model} onDeclareKey={() => setOpen({ editor: "key" })} />
            )}
            <div className="flex flex-wrap items-center gap-2">
              <h2 className="me-auto text-base font-semibold">{t("fields")}</h2>
              {model.fields.some(({ type }) => type === "reference") && (
                <Button icon={ArrowUpRight} onClick={() => setOpen({ editor: "lookups" })}>
                  {t("lookups.title")}
                </Button>
              )}
              {addField}
            </div>
            <FieldList model={model} onOpen={(field) => setOpen({ editor: "field", field })} />
            <RuleList
              model={model}
              onAdd={(type) => setOpen({ editor: "rule", type })}
              onOpen={(rule) => setOpen({ editor: "rule", type: rule.type, rule })}
            />
          </section>
          <section
            aria-label={t("preview")}
            className="relative space-y-4 bg-panel p-4 max-lg:border-t md:p-6 lg:overflow-y-auto lg:border-s"
          >
            <div className="flex min-h-8 flex-wrap items-baseline gap-x-2 pt-1.5">
              <h2 className="text-base font-semibold">{t("preview")}</h2>
              <p className="text-xs text-muted">{t("previewHelp")}</p>
            </div>
            <Problems problems={problems} />
            <div className="rounded-lg border bg-page p-5">
              <FormPreview key={catalog.version} view={view} preview={preview} />
            </div>
          </section>
        </div>
      )}
      {inherited && <OverrideEditor model={model} field={inherited} onClose={close} />}
      {open?.editor === "field" && !inherited && (
        <FieldEditor model={model} field={open.field} onClose={close} />
      )}
      {open?.editor === "rule" && (
        <RuleEditor model={model} type={open.type} rule={open.rule} onClose={close} />
      )}
      {open?.editor === "model" && <ModelEditor model={model} onClose={close} />}
      {open?.editor === "key" && isAdopted(model) && <KeyDialog model={model} onClose={close} />}
      {open?.editor === "lookups" && <LookupDialog model={model} onClose={close} />}
    </>
  );
}
