"use client";

import { Blocks } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { valueOf } from "@/lib/records/record";
import { FrameContext } from "../../shell/frame";
import { buttonStyle } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { retryImport } from "../../ui/retry-import";
import type { FormStart, InlineStart } from "../form-start";
import { InlineRows } from "../layout/inline-rows";
import { RecordFields } from "../layout/record-fields";
import { allows } from "../state/allowed";
import type { RecordForm } from "../state/use-record-form";

const RelatedTabs = dynamic(() => retryImport(() => import("../related/related-tabs")));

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

/** A record's fields, its rows, and the tabs of its other related records. */
export function RecordBody({ editor, start }: { editor: RecordForm; start: FormStart }): ReactNode {
  const { model, record } = editor.main;
  const inlineOf = ({ key }: RelationView): InlineStart | undefined => valueOf(start.inlines ?? {}, key);
  const tabs = model.relations.filter((relation) => !inlineOf(relation) && !relation.repeatsField);
  const rows = model.relations.map((relation) => {
    const inline = inlineOf(relation);
    return (
      inline && <InlineRows key={relation.key} editor={editor} relation={relation} model={inline.model} />
    );
  });
  return (
    <>
      {model.help && <p className="own-direction text-muted">{model.help}</p>}
      {model.fields.length > 0 ? (
        <RecordFields editor={editor} rows={rows} />
      ) : (
        <>
          <NoFields model={model} />
          {rows}
        </>
      )}
      {record && start.record?.model === model.key && tabs.length > 0 && (
        <RelatedTabs
          record={record}
          relations={tabs}
          mayLink={allows(editor.main, "update")}
          onLinked={editor.reloadRows}
        />
      )}
    </>
  );
}
