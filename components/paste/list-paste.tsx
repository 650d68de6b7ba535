"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { kindOf } from "@/lib/fields/traits";
import type { PasteUndo } from "@/lib/transfer/paste/undo";
import type { Pasted } from "@/lib/transfer/paste/write";
import { useApi } from "../api";
import { may } from "../import/choices";
import { visibleKeys } from "../list/columns";
import { useList } from "../list/controller/list-context";
import type { Range } from "../list/controller/use-cell-tools";
import { refusalToast } from "../refusal-toast";
import { RadioQuestion } from "../ui/radio-question";
import { toast } from "../ui/toast";
import { type Destination, PasteDialog } from "./paste-dialog";

export interface ListPasteProps {
  text?: string;
  /** The cells that were selected, or the one that had the focus. */
  range?: Range;
  onClose(): void;
}

const withoutLastBreak = (text: string): string => text.replace(/\r?\n$/, "");

/** One cell fills a whole range, as in a spreadsheet. */
function spread(text: string, { height, width }: Range): string {
  const cell = withoutLastBreak(text);
  return /[\t\n]/.test(cell) ? text : `${Array(width).fill(cell).join("\t")}\n`.repeat(height);
}

export default function ListPaste({ text, range: given, onClose }: ListPasteProps): ReactNode {
  const t = useTranslations("paste");
  const api = useApi();
  const router = useRouter();
  const { model, columns, layout } = useList();
  const range = may("update", model) ? given : undefined;
  const mayAdd = may("create", model);
  // A row has the focus after coming back from its record, which does not say that rows should replace it.
  const isClear = !mayAdd || range?.isSelected || !withoutLastBreak(text ?? "").includes("\n");
  const [updates, setUpdates] = useState(!range ? false : isClear ? true : undefined);
  const over = updates ? range : undefined;
  const path = `models/${model.key}/paste`;

  const takeBack = (undo: PasteUndo): Promise<void> =>
    api("POST", `${path}/undo`, undo).then(() => {
      toast(t("undone"));
      router.refresh();
    }, refusalToast);

  const into: Destination = {
    model,
    fields: model.fields.filter(({ readOnly, valueType }) => !readOnly && kindOf(valueType) !== "file"),
    requestFor(pasted) {
      if (updates === undefined) return undefined;
      if (!over) return { text: pasted, fields: visibleKeys(columns.all) };
      return {
        text: spread(pasted, over),
        fields: over.fields.map((field) => field?.key ?? null),
        records: over.records.map(({ id, version }) => ({ id, version })),
      };
    },
    targetOf: ({ record }) => record?.title,
    // Those rows were meant for records that are out of sight, and would be added beside them.
    obstacleTo: ({ rows }) =>
      over?.hasMore && rows.some(({ place, isLeftOut }) => !isLeftOut && place >= over.records.length)
        ? t(layout.type === "table" && layout.groupBy ? "pastGroup" : "pastPage", {
            count: over.records.length,
          })
        : undefined,
    async accept(request) {
      const { created, updated, undo } = await api<Pasted>("POST", path, request);
      toast(
        t("pasted", { created, updated }),
        undo ? { label: t("undo"), run: () => takeBack(undo) } : undefined,
      );
      router.refresh();
    },
  };
  return (
    <PasteDialog text={text} into={into} onClose={onClose}>
      {range && mayAdd && (
        <RadioQuestion
          question={t("where")}
          answers={[true, false].map((choice) => ({
            label: choice ? t("over", { title: range.records[0]?.title ?? "" }) : t("asNew"),
            isChosen: updates === choice,
            onChoose: () => setUpdates(choice),
          }))}
        />
      )}
    </PasteDialog>
  );
}
