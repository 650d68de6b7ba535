import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Figure } from "../figures";

export function FigureText({ figure }: { figure?: Figure }): ReactNode {
  const t = useTranslations("common");
  if (figure) return <bdi>{figure.text}</bdi>;
  return <span role="img" aria-label={t("empty")} className="text-faint before:content-['–']" />;
}
