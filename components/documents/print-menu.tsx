"use client";

import { FileText, Printer } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { DEFAULT_DOCUMENT } from "@/lib/models/documents";
import type { ModelView } from "@/lib/records/describe/model-view";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { documentAddress } from "./address";

interface PrintMenuProps {
  model: Pick<ModelView, "key" | "documents">;
  id: string;
  /** Saves what is typed, so that the document has it. It answers whether that worked. */
  save?(): Promise<boolean>;
}

/** Opens one of a stored record's documents as a PDF, in a new tab. */
export function PrintMenu({ model, id, save }: PrintMenuProps): ReactNode {
  const t = useTranslations("documents");
  const print = async (key: string): Promise<void> => {
    if (!save || (await save())) window.open(documentAddress(model.key, id, key, "pdf"));
  };
  return (
    <Menu
      trigger={
        <Button icon={Printer} aria-label={t("print")}>
          <span className="max-sm:hidden">{t("print")}</span>
        </Button>
      }
    >
      {model.documents.map(({ key, label }) => (
        <MenuItem key={key} icon={FileText} onClick={() => print(key)}>
          {key === DEFAULT_DOCUMENT ? t("allFields") : label}
        </MenuItem>
      ))}
    </Menu>
  );
}
