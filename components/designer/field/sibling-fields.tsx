"use client";

import { Copy } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { fieldByKey, type Model, ownFields, rootId } from "@/lib/models/definitions";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { exportField } from "@/lib/schema/export";
import { useViewerLocale } from "../../locale";
import { Button } from "../../ui/button";
import { useDesigner } from "../designer-context";

/**
 * Offers the fields of the same name in sibling subtypes. Matching fields can be filtered as one in the parent's list.
 */
export function SiblingFields({
  model,
  draft,
  onCopy,
}: {
  model: Model;
  draft: FieldBlueprint;
  onCopy(field: FieldBlueprint): void;
}): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const siblings = catalog.models.filter(
    (other) => rootId(other) === rootId(model) && !catalog.isA(other, model),
  );
  const name = labelOf(draft, locale).toLowerCase();
  const matches = siblings.flatMap((sibling) =>
    ownFields(sibling)
      .filter(
        (field) =>
          draft.key &&
          !fieldByKey(model, field.key) &&
          (field.key.startsWith(draft.key) || labelOf(field, locale).toLowerCase().startsWith(name)),
      )
      .map((field) => ({ sibling, field })),
  );
  return (
    <div className="flex flex-wrap gap-1.5 empty:hidden">
      {matches.map(({ sibling, field }) => (
        // A reverse's name can be had only once.
        <Button
          key={field.id}
          icon={Copy}
          onClick={() => onCopy({ ...exportField(catalog, field), reverse: undefined })}
        >
          {t("likeSibling", { field: labelOf(field, locale), model: labelOf(sibling, locale) })}
        </Button>
      ))}
    </div>
  );
}
