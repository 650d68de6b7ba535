import { KeyRound } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { curlFor } from "@/lib/openapi/curl";
import type { OpenApiDocument } from "@/lib/openapi/document";
import { entriesOf, schemasBeside } from "@/lib/openapi/reading";
import { Section } from "../account/section";
import { buttonStyle } from "../ui/button";
import { Copyable } from "../ui/copyable";
import { Schemas } from "./schemas";

export function Overview({ document }: { document: OpenApiDocument }): ReactNode {
  const t = useTranslations("reference");
  const reads = entriesOf(document).filter(({ method }) => method === "GET");
  const [first] = reads;
  const itself = reads.find(({ operationId }) => operationId === "getOpenApi");
  const keys = (
    <a href="/account" className={buttonStyle()}>
      <KeyRound />
      {t("key.open")}
    </a>
  );
  return (
    <>
      <p className="pb-6 text-muted">{document.info.description}</p>
      <Section title={t("key.title")} about={t("key.about")} actions={keys} />
      <Section title={t("call.title")} about={t("call.about")}>
        {first && <Copyable label={t("example")} text={curlFor(document, first)} />}
      </Section>
      <Section title={t("client.title")} about={t("client.about")}>
        {itself && (
          <Copyable
            label={t("example")}
            text={`${curlFor(document, itself)} -o openapi.json\nnpx openapi-typescript openapi.json -o fieldhouse.d.ts`}
          />
        )}
      </Section>
      <Section title={t("errors.title")} about={t("errors.about")}>
        <Schemas schemas={schemasBeside(document, document.components.responses)} />
      </Section>
    </>
  );
}
