import { ChevronRight } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Media } from "@/lib/openapi/document";
import type { Entry } from "@/lib/openapi/reading";
import { Badge } from "../ui/badge";
import { Copyable } from "../ui/copyable";
import { Notice } from "../ui/notice";
import { PropertyList, Shape } from "./properties";

const COLORS: Record<string, string> = {
  GET: "blue",
  POST: "green",
  PUT: "orange",
  PATCH: "orange",
  DELETE: "red",
};

function Detail({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="space-y-1.5">
      <h3 className="text-xs font-medium text-muted">{title}</h3>
      {children}
    </div>
  );
}

function Content({ content }: { content: Media }): ReactNode {
  return Object.entries(content).map(([type, { schema }]) => (
    <div key={type} className="space-y-1.5">
      {type !== "application/json" && (
        <code dir="ltr" className="text-xs leading-6 wrap-anywhere">
          {type}
        </code>
      )}
      {schema.type !== "string" && <Shape schema={schema} />}
    </div>
  ));
}

export function Operation({ entry, command }: { entry: Entry; command: string }): ReactNode {
  const t = useTranslations("reference");
  const { method, path, summary, security, parameters, requestBody, answers } = entry;
  return (
    <details className="group">
      <summary className="flex list-none items-start gap-2 px-3 py-2 -outline-offset-2 hover:bg-hover">
        <ChevronRight className="mt-0.5 text-muted group-open:rotate-90 rtl:not-group-open:rotate-180" />
        <span className="w-16 shrink-0">
          <Badge color={COLORS[method]}>{method}</Badge>
        </span>
        <span className="flex min-w-0 flex-1 flex-wrap items-baseline justify-between gap-x-4 pt-px">
          <code dir="ltr" className="text-xs leading-5 wrap-anywhere">
            {path.replace(/^\/api\/v1/, "")}
          </code>
          <span className="text-muted">{summary}</span>
        </span>
      </summary>
      <div className="space-y-4 px-3 pt-2 pb-4 md:ps-9">
        {security?.[0] && <Notice tone="info">{t("needsSession")}</Notice>}
        <Copyable label={t("example")} text={command} />
        {parameters.length > 0 && (
          <Detail title={t("parameters")}>
            <PropertyList properties={parameters} />
          </Detail>
        )}
        {requestBody && (
          <Detail title={t("body")}>
            <Content content={requestBody.content} />
          </Detail>
        )}
        <Detail title={t("answers")}>
          {answers.map(([status, { description, content }]) => (
            <div key={status} className="flex flex-wrap items-baseline gap-2">
              <Badge>{status}</Badge>
              <span lang="en" className="text-muted">
                {description}
              </span>
              <div className="min-w-0 flex-1 basis-48">{content && <Content content={content} />}</div>
            </div>
          ))}
        </Detail>
      </div>
    </details>
  );
}
