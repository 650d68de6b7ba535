"use client";

import { FileText, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import { humanize, joinSteps, labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { DEFAULT_DOCUMENT, type DocumentBlueprint, documentsOf } from "@/lib/models/documents";
import { suggestKey } from "@/lib/models/keys";
import { exportDocument } from "@/lib/schema/kinds/documents";
import { useViewerLocale } from "../../locale";
import { Button, buttonStyle } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { useDesigner } from "../designer-context";
import { ModelHeader } from "../model/model-header";
import { DocumentEditor } from "./document-editor";
import { starterBlocks } from "./starter";

function Documents({ model }: { model: Model }): ReactNode {
  const t = useTranslations("documents.editor");
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  const saved = useMemo(
    () => (model.documents ?? []).map((one) => exportDocument(catalog, one)),
    [catalog, model],
  );
  const inherited = documentsOf(catalog.lineage(model)).filter(({ owner }) => owner.id !== model.id);
  const [key, setKey] = useState<string>();
  const [fresh, setFresh] = useState<DocumentBlueprint>();
  const shown = fresh ?? saved.find((one) => one.key === key) ?? saved[0];

  function add(): void {
    const taken = [
      DEFAULT_DOCUMENT,
      ...documentsOf(catalog.lineage(model)).map(({ document }) => document.key),
    ];
    const label = model.label ?? humanize(model.key);
    setFresh({
      key: suggestKey(model.key, taken, "document"),
      label,
      blocks: starterBlocks(catalog, model, locale),
    });
  }
  // They are edited where they are defined.
  const elsewhere = inherited.map(({ document, owner }) => (
    <a key={document.id} href={`/settings/models/${owner.key}/documents`} className={buttonStyle("ghost")}>
      {joinSteps([labelOf(owner, locale), labelOf(document, locale)])}
    </a>
  ));
  if (!shown) {
    return (
      <EmptyState icon={FileText} title={t("empty")} body={t("emptyHelp")}>
        <Button variant="primary" icon={Plus} onClick={add}>
          {t("newDocument")}
        </Button>
        {elsewhere}
      </EmptyState>
    );
  }
  const switcher = (isDirty: boolean): ReactNode => (
    <div className="flex flex-wrap gap-1">
      {saved.map((one) => (
        <Button
          key={one.key}
          variant={one === shown ? "secondary" : "ghost"}
          icon={FileText}
          aria-pressed={one === shown}
          disabled={isDirty && one !== shown}
          onClick={() => setKey(one.key)}
        >
          {labelOf(one, locale)}
        </Button>
      ))}
      {elsewhere}
      <Button
        variant={fresh ? "secondary" : "ghost"}
        icon={Plus}
        disabled={isDirty && !fresh}
        onClick={fresh ? undefined : add}
      >
        {t("newDocument")}
      </Button>
    </div>
  );
  return (
    <DocumentEditor
      key={fresh ? "" : shown.key}
      model={model}
      start={shown}
      isNew={fresh !== undefined}
      switcher={switcher}
      onSettled={(settled) => {
        setFresh(undefined);
        setKey(settled);
      }}
    />
  );
}

export function DocumentsScreen({ modelKey }: { modelKey: string }): ReactNode {
  const model = useDesigner().catalog.models.find(({ key }) => key === modelKey);
  return (
    model && (
      <>
        <ModelHeader model={model} />
        <Documents model={model} />
      </>
    )
  );
}
