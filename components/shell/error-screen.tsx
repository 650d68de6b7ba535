"use client";

import { RotateCw, TriangleAlert } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { useRequestId } from "./request-ids";

export function ErrorScreen({ error }: { error: { digest?: string } }): ReactNode {
  const t = useTranslations("screens.error");
  const problems = useTranslations("problems");
  const id = useRequestId();
  // Only an error on the server has a digest, and a line in the log.
  const body = (
    <>
      <p>{t("body")}</p>
      {error.digest && id && <p className="mt-2 text-xs">{problems("request_id", { id })}</p>}
    </>
  );
  return (
    <EmptyState icon={TriangleAlert} title={t("title")} body={body}>
      <Button icon={RotateCw} onClick={() => location.reload()}>
        {t("retry")}
      </Button>
    </EmptyState>
  );
}
