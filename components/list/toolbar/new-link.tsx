"use client";

import { Plus } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { buttonStyle } from "../../ui/button";
import { retryImport } from "../../ui/retry-import";

const TypeMenu = dynamic(() => retryImport(() => import("./type-menu")));

export function NewLink({ model, children }: { model: ModelView; children: string }): ReactNode {
  const types = model.family.filter(({ actions }) => actions.includes("create"));
  if (types.length > 1) return <TypeMenu types={types} label={children} />;
  return types.map(({ key }) => (
    <a key={key} href={`/m/${key}/new`} aria-keyshortcuts="C" className={buttonStyle("primary")}>
      <Plus />
      {children}
    </a>
  ));
}
