import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";

interface DeclaredRowProps {
  model: Model;
  /** The model that declares it: `model`, or an ancestor. */
  owner: Model;
  onOpen(): void;
  children: ReactNode;
}

const ROW = "flex w-full items-start gap-2 px-3 py-2.5 text-start";

/** A rule or a lock in a model's list. One that is inherited links to where it can be edited. */
export function DeclaredRow({ model, owner, onOpen, children }: DeclaredRowProps): ReactNode {
  const t = useTranslations("designer.rules");
  const locale = useViewerLocale();
  return owner.id === model.id ? (
    <li className="hover:bg-panel">
      <button type="button" className={`${ROW} rounded-md -outline-offset-2`} onClick={onOpen}>
        {children}
      </button>
    </li>
  ) : (
    <li className={`${ROW} bg-panel`}>
      {children}
      <a href={`/settings/models/${owner.key}`} className="link max-w-2/5 text-end text-xs/4.5">
        {t("inheritedFrom", { model: labelOf(owner, locale) })}
      </a>
    </li>
  );
}
