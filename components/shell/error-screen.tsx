"use client";

import { RotateCw, TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";

export function ErrorScreen(): ReactNode {
  const t = useTranslations("screens.error");
  return (
    <EmptyState icon={TriangleAlert} title={t("title")} body={t("body")}>
      <Button icon={RotateCw} onClick={() => location.reload()}>
        {t("retry")}
      </Button>
    </EmptyState>
  );
}
