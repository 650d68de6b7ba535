import { Lock } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";

/** Stands for a value, or a referenced record, that the reader may not see. */
export function Withheld(): ReactNode {
  return (
    <span className="inline-flex items-center gap-1 text-muted">
      <Lock className="size-3" />
      {useTranslations("common")("withheld")}
    </span>
  );
}
