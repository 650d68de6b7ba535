import { Lock, type LucideIcon, SearchX } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { ScreenHeader } from "./screen-header";

function UnavailableScreen({
  icon,
  reason,
}: {
  icon: LucideIcon;
  reason: "notFound" | "noAccess";
}): ReactNode {
  const t = useTranslations("screens");
  return (
    <>
      <ScreenHeader title={t(`${reason}.name`)} />
      <EmptyState icon={icon} title={t(`${reason}.title`)} body={t(`${reason}.body`)}>
        <a href="/" className={buttonStyle()}>
          {t("goHome")}
        </a>
      </EmptyState>
    </>
  );
}

export function NotFoundScreen(): ReactNode {
  return <UnavailableScreen icon={SearchX} reason="notFound" />;
}

export function NoAccessScreen(): ReactNode {
  return <UnavailableScreen icon={Lock} reason="noAccess" />;
}
