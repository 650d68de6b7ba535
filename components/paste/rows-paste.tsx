"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import { limits } from "@/lib/limits";
import type { RecordLink } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { valueOf } from "@/lib/records/record";
import type { PastePreview } from "@/lib/transfer/paste/preview";
import { toDraft } from "../fields/drafts";
import type { LinksDraft } from "../fields/reference/links-draft";
import type { Row } from "../form/state/parts";
import type { RecordForm } from "../form/state/use-record-form";
import { useViewerLocale } from "../locale";
import { type Destination, PasteDialog } from "./paste-dialog";

export interface RowsPasteProps {
  editor: RecordForm;
  relation: RelationView;
  model: ModelView;
  columns: FieldView[];
  canAdd: boolean;
  text?: string;
  /** The cell that was pasted into. Without one, the rows are added. */
  at?: { row: number; column: number };
  /** Gets the drafts that each row had before. A row that was added had none. */
  onFilled(filled: Filled[]): void;
  onClose(): void;
}

export interface Filled {
  name: string;
  before?: [FieldView, unknown][];
}

function draftFor(row: Row, field: FieldView, value: unknown, locale: Locale): unknown {
  if (field.valueType !== "references") return toDraft(field, value, locale);
  const stored = (valueOf(row.record?.values ?? {}, field.key) ?? []) as RecordLink[];
  const add = (value ?? []) as RecordLink[];
  const remove = stored.flatMap(({ id }) => (add.some((link) => link.id === id) ? [] : id));
  return { stored, add, remove } satisfies LinksDraft;
}

/** Fills in the rows as if they had been typed. They are stored when the form is saved. */
export default function RowsPaste(props: RowsPasteProps): ReactNode {
  const { editor, relation, model, columns, canAdd, text, at, onFilled, onClose } = props;
  const t = useTranslations();
  const locale = useViewerLocale();
  const rows = editor.rows.filter((row) => row.relation === relation.key);
  const covered = at ? rows.slice(at.row).filter(({ isRemoved }) => !isRemoved) : [];
  const [form] = useState(() => ({
    ...{ model: editor.main.record?.model ?? editor.main.model.key, relation: relation.key },
    ...{ id: editor.main.record?.id, values: editor.unsaved(editor.main).values },
    fields: columns.map(({ key }) => key),
    rows: covered.map((row) => {
      const { id, values } = editor.unsaved(row);
      return {
        id,
        values: Object.fromEntries(Object.entries(values).filter(([key]) => key !== relation.via)),
      };
    }),
  }));
  const most = relation.isSingle ? 1 : limits.pageSize;
  const room = canAdd ? most - rows.filter(({ isRemoved }) => !isRemoved).length : 0;

  const fill = (preview: PastePreview): Filled[] =>
    preview.rows.flatMap(({ place, cells, isLeftOut }) => {
      if (isLeftOut) return [];
      const old = covered[place];
      const row = old ?? editor.addRow(relation.key);
      const edits = preview.columns.flatMap(({ key, skipped }, index): [FieldView, unknown][] => {
        const [field, value] = [columns.find((column) => column.key === key), cells[index]?.value];
        return field && !skipped && value !== undefined ? [[field, draftFor(row, field, value, locale)]] : [];
      });
      const before = old && edits.map(([field]): [FieldView, unknown] => [field, editor.draftOf(old, field)]);
      for (const [field, draft] of edits) editor.change(row, field, draft);
      return { name: row.name, before };
    });

  const into: Destination = {
    model,
    fields: columns.filter(({ readOnly, valueType }) => !readOnly && kindOf(valueType) !== "file"),
    requestFor: (pasted) => ({ text: pasted, fields: form.fields.slice(at?.column), form }),
    targetOf({ place }) {
      const row = covered[place];
      return row && t("paste.ontoRow", { number: rows.indexOf(row) + 1 });
    },
    obstacleTo: (preview) =>
      preview.rows.filter(({ place, isLeftOut }) => !isLeftOut && !covered[place]).length > room
        ? t("paste.noRoom", { count: room })
        : undefined,
    accept: (_, preview) => onFilled(fill(preview)),
  };
  return <PasteDialog text={text} into={into} onClose={onClose} />;
}
