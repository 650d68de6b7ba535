"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import type { WordedProblem } from "@/lib/problems";
import { Button } from "../../../ui/button";
import type { Continued } from "./use-groups";

interface MoreButtonProps {
  of: Continued;
  /** It presses itself when it is scrolled into view. */
  isEager?: boolean;
  children: ReactNode;
}

/** Reads the next page, or says why that failed. */
export function MoreButton({ of, isEager, children }: MoreButtonProps): ReactNode {
  const t = useTranslations("groups");
  const { hasMore, isLoading, problems } = of;
  const [problem] = problems;
  const ref = useRef<HTMLButtonElement>(null);
  const loadMore = useEffectEvent(() => of.loadMore());
  const isWaiting = isEager && hasMore && !isLoading && !problem;
  useEffect(() => {
    if (!isWaiting || !ref.current) return;
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && loadMore());
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [isWaiting]);
  if (!hasMore && !problem) return null;
  return (
    <>
      {problem && (
        <p role="alert" className="px-3 py-1.5 whitespace-normal text-danger">
          {problem.message}
        </p>
      )}
      <Button ref={ref} variant="ghost" busy={isLoading} onClick={of.loadMore}>
        {problem ? t("retry") : children}
      </Button>
    </>
  );
}

export function FiguresFailed({ problems: [problem] }: { problems: WordedProblem[] }): ReactNode {
  const t = useTranslations("totals");
  return (
    problem && (
      <p role="alert" className="shrink-0 border-t bg-danger-soft px-4 py-1.5">
        {t("failed", { reason: problem.message })}
      </p>
    )
  );
}
