import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { buttonStyle } from "../ui/button";

/** With no destination it opens a new tab, so that this page stays as it is. */
export function SignOnLink({ provider, destination }: { provider: string; destination?: string }): ReactNode {
  const t = useTranslations("auth");
  return (
    <a
      href={`/api/auth/oidc?${new URLSearchParams({ next: destination ?? "/" })}`}
      target={destination ? undefined : "_blank"}
      className={clsx(buttonStyle(), "w-full")}
    >
      <span className="truncate">{t("signOn", { provider })}</span>
    </a>
  );
}
