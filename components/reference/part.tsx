import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { isKey } from "@/lib/models/keys";
import { curlFor } from "@/lib/openapi/curl";
import type { OpenApiDocument, Tag } from "@/lib/openapi/document";
import { entriesOf, schemasBeside } from "@/lib/openapi/reading";
import { Section } from "../account/section";
import { Operation } from "./operation";
import { Schemas } from "./schemas";

/** The operations of one model or topic, and the schemas that they use. */
export function Part({ document, tag }: { document: OpenApiDocument; tag: Tag }): ReactNode {
  const t = useTranslations("reference");
  const entries = entriesOf(document).filter(({ tags }) => tags.includes(tag.name));
  const schemas = schemasBeside(document, entries, tag.name);
  return (
    <>
      <Section title={t("operations")} about={tag.description}>
        <div className="divide-y overflow-hidden rounded-lg border">
          {entries.map((entry) => (
            <Operation key={entry.operationId} entry={entry} command={curlFor(document, entry)} />
          ))}
        </div>
        {isKey(tag.name) && <p className="text-muted">{t("elsewhere")}</p>}
      </Section>
      {schemas.length > 0 && (
        <Section title={t("schemas")}>
          <Schemas schemas={schemas} />
        </Section>
      )}
    </>
  );
}
