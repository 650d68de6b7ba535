"use client";

import { RotateCw, TriangleAlert } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useTransition } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { tablesAddress } from "../addresses";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { FrameContext } from "./frame";
import { ScreenHeader } from "./screen-header";

const FIXED_BY_ADOPTING = ["table_gone", "column_gone", "column_changed"];

interface TroubleProps {
  title: string;
  problems: WordedProblem[];
  /** The other server that has the table, if it is not here. */
  link?: string;
  /** What to do, in place of trying again. */
  children?: ReactNode;
}

/** Stands in place of what could not be read, and says why. */
export function Trouble({ title, problems, link, children }: TroubleProps): ReactNode {
  const t = useTranslations("screens");
  const router = useRouter();
  const [isRetrying, startRetrying] = useTransition();
  const mayMend =
    use(FrameContext).isAdministrator && problems.some(({ code }) => FIXED_BY_ADOPTING.includes(code));
  const reasons = problems.map(({ message }) => (
    <p key={message} role="alert">
      {message}
    </p>
  ));
  return (
    <EmptyState icon={TriangleAlert} title={title} body={reasons}>
      {mayMend && (
        <a href={tablesAddress(link)} className={buttonStyle("primary")}>
          {t("openTables")}
        </a>
      )}
      {children || (
        <Button icon={RotateCw} busy={isRetrying} onClick={() => startRetrying(() => router.refresh())}>
          {t("error.retry")}
        </Button>
      )}
    </EmptyState>
  );
}

export function FormTroubleScreen({
  model,
  problems,
}: {
  model: ModelSummary;
  problems: WordedProblem[];
}): ReactNode {
  const t = useTranslations("form");
  return (
    <>
      <ScreenHeader title={t("unavailable")} parent={{ href: `/m/${model.key}`, label: model.plural }} />
      <Trouble title={t("failed")} problems={problems} link={model.table?.link} />
    </>
  );
}
