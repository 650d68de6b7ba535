"use client";

import { useTranslations } from "next-intl";
import { Fragment, type ReactNode, useCallback } from "react";
import { type Problem, type RecordLink, resolveParams, type WordedProblem } from "@/lib/problems";
import { recordAddress, recordKey } from "./addresses";
import { useViewerLocale } from "./locale";
import { Notice } from "./ui/notice";

/** Words a problem that was found in the browser, as the server would. */
export function useWording(): (problem: Pick<Problem, "code" | "params">) => string {
  const t = useTranslations("problems");
  const locale = useViewerLocale();
  return useCallback(({ code, params }) => t(code, resolveParams(params, locale)), [t, locale]);
}

/** They open in a new tab, so that whatever was being done here can be tried again. */
export function RecordLinks({ records }: { records: RecordLink[] }): ReactNode {
  return records.map(({ id, model, title }, index) => (
    <Fragment key={recordKey({ model, id })}>
      {index > 0 && ", "}
      <a href={recordAddress({ model, id })} target="_blank" className="link underline rtl:inline-block">
        {title}
      </a>
    </Fragment>
  ));
}

/** A message that ends by naming records, with the names as links. */
export function ProblemText({ problem: { message, records } }: { problem: WordedProblem }): ReactNode {
  const titles = records?.map(({ title }) => title).join(", ");
  const start = titles ? message.lastIndexOf(titles) : -1;
  if (!records || !titles || start < 0) return message;
  return (
    <>
      {message.slice(0, start)}
      <RecordLinks records={records} />
      {message.slice(start + titles.length)}
    </>
  );
}

export function Problems({
  problems,
  withPaths,
}: {
  problems: WordedProblem[];
  withPaths?: boolean;
}): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Notice>
      {problems.map((problem, index) => (
        <p key={index}>
          {withPaths && problem.path && <code className="block text-xs">{problem.path}</code>}
          <ProblemText problem={problem} />
        </p>
      ))}
    </Notice>
  );
}
