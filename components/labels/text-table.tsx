"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { groupBy } from "@/lib/group-by";
import { labelOf } from "@/lib/i18n/text";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { type Column, TextRow } from "./text-row";
import type { Translatable } from "./texts";
import type { TextEdits } from "./use-text-edits";

interface TextTableProps {
  texts: Translatable[];
  columns: Column[];
  editor: TextEdits;
}

const ROWS_AT_ONCE = 100;
const COLUMN_REMS = 14;

export function TextTable({ texts, columns, editor: { edits, problems, type } }: TextTableProps): ReactNode {
  const t = useTranslations("labels");
  const locale = useViewerLocale();
  const { catalog, siteLanguage } = useDesigner();
  const [most, setMost] = useState(ROWS_AT_ONCE);
  const parts = [
    ...groupBy(texts.slice(0, most), ({ model, kind }) => (model ? catalog.model(model) : kind)),
  ];
  return (
    <div className="relative min-h-0 flex-1 overflow-auto">
      <table
        aria-label={t("title")}
        style={{ minWidth: `${(columns.length + 1) * COLUMN_REMS}rem` }}
        className="w-full table-fixed border-separate border-spacing-0 max-md:block max-md:min-w-0!"
      >
        <thead className="max-md:hidden">
          <tr className="*:sticky *:top-0 *:h-9 *:truncate *:border-b *:bg-panel *:text-start *:font-medium *:text-muted">
            <th scope="col" className="inset-s-0 z-3 w-56 px-4">
              {t("text")}
            </th>
            {columns.map(({ tag, name, direction }) => (
              <th key={tag} scope="col" className="z-2 border-s px-3">
                <div dir={direction} className="truncate first-letter:uppercase">
                  {name}
                </div>
              </th>
            ))}
          </tr>
        </thead>
        {parts.map(([owner, rows]) => (
          <tbody key={typeof owner === "string" ? owner : owner.id} className="max-md:block">
            <tr className="max-md:block">
              <th
                scope="rowgroup"
                colSpan={columns.length + 1}
                className="border-b px-4 pt-5 pb-2 text-start text-base font-semibold max-md:block"
              >
                <bdi className="sticky inset-s-4">
                  {owner === "group"
                    ? t("groups")
                    : typeof owner === "string"
                      ? t("roles")
                      : labelOf(owner, locale)}
                </bdi>
              </th>
            </tr>
            {rows.map((text) => (
              <TextRow
                key={text.id}
                text={text}
                columns={columns}
                siteLanguage={siteLanguage}
                typed={edits.get(text.id)}
                error={problems.find(({ path }) => path === text.path)?.message}
                onType={type}
              />
            ))}
          </tbody>
        ))}
      </table>
      {texts.length > most && (
        <div className="sticky inset-s-0 p-4 text-center">
          <Button onClick={() => setMost(most + ROWS_AT_ONCE)}>
            {t("more", { count: texts.length - most })}
          </Button>
        </div>
      )}
    </div>
  );
}
