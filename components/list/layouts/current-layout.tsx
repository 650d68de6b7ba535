"use client";

import { TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { isPlainTable, writeLayout } from "@/lib/models/layouts";
import { useRememberedAddress } from "../controller/list-address";
import { useList } from "../controller/list-context";
import type { LayoutProps } from "./layout";
import { LAYOUTS } from "./registry";
import { TableLayout } from "./table/table-layout";

/** Draws the records in the list's layout. If they cannot be read, the table says why. */
export function CurrentLayout({ ref, isReduced }: LayoutProps & { isReduced?: boolean }): ReactNode {
  const t = useTranslations("problems");
  const { model, layout, page, query } = useList();
  useRememberedAddress(model, query.cursor);
  const Component =
    page && !page.notice && !isPlainTable(layout) ? LAYOUTS[layout.type].Component : TableLayout;
  return (
    <>
      {isReduced && (
        <p role="note" className="flex shrink-0 gap-2 border-b bg-panel px-4 py-2 text-warning">
          <TriangleAlert className="mt-0.5" />
          {t("layout_field_gone")}
        </p>
      )}
      <Component key={writeLayout(layout)} ref={ref} />
    </>
  );
}
