"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../locale";
import type { Tie } from "./graph";

/** What the diagram's lines say, in words. */
export function TieTable({ ties, addressOf }: { ties: Tie[]; addressOf(model: Model): string }): ReactNode {
  const t = useTranslations("diagram");
  const locale = useViewerLocale();
  if (ties.length === 0) return <p className="p-6 text-center text-muted">{t("noRelations")}</p>;
  const linkTo = (model: Model): ReactNode => (
    <a href={addressOf(model)} className="link">
      {labelOf(model, locale)}
    </a>
  );
  return (
    <table aria-label={t("relations")} className="w-full">
      <thead>
        <tr>
          {[t("model"), t("field"), t("relation"), t("target")].map((heading) => (
            <th
              key={heading}
              scope="col"
              className="sticky top-0 h-9 bg-panel px-3 text-start font-medium text-muted"
            >
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {ties.map(({ id, kind, from, to, field }) => (
          <tr key={id} className="h-9 border-b *:px-3">
            <td>{linkTo(from)}</td>
            <td>{field && labelOf(field, locale)}</td>
            <td className="text-muted">{t(`kinds.${kind}`)}</td>
            <td>{linkTo(to)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
