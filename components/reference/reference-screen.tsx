import { Download } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { OpenApiDocument, Tag } from "@/lib/openapi/document";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { Disclosure } from "../ui/disclosure";
import { DOCUMENT, partAddress } from "./addresses";
import { Contents } from "./contents";
import { Overview } from "./overview";
import { Part } from "./part";

/** Drawn on the server from the same document that scripts get, one part at a time. */
export function ReferenceScreen({ document, tag }: { document: OpenApiDocument; tag?: Tag }): ReactNode {
  const t = useTranslations("reference");
  const contents = <Contents tags={document.tags} current={tag?.name} />;
  return (
    <>
      <ScreenHeader
        title={tag?.["x-displayName"] ?? t("title")}
        parent={tag && { href: partAddress(), label: t("title") }}
      >
        <a href={DOCUMENT} download className={buttonStyle()}>
          <Download />
          <span className="max-sm:sr-only">{t("download")}</span>
        </a>
      </ScreenHeader>
      <div className="flex min-h-0 flex-1">
        <div className="w-52 shrink-0 overflow-y-auto border-e p-2 max-lg:hidden">{contents}</div>
        <div key={tag?.name} className="relative min-w-0 flex-1 overflow-y-auto">
          <div className="border-b px-4 py-2 lg:hidden">
            <Disclosure summary={t("contents")}>{contents}</Disclosure>
          </div>
          <div className="mx-auto max-w-4xl divide-y p-4 md:p-8">
            {tag ? <Part document={document} tag={tag} /> : <Overview document={document} />}
          </div>
        </div>
      </div>
    </>
  );
}
