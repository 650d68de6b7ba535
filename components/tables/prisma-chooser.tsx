"use client";

import { FileCode, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { Button, IconButton } from "../ui/button";
import type { Adoption } from "./use-adoption";

export function PrismaChooser({ adoption: { prisma, choosePrisma } }: { adoption: Adoption }): ReactNode {
  const t = useTranslations("tables.prisma");
  const chooser = useRef<HTMLInputElement>(null);
  const read = (input: HTMLInputElement): void => {
    choosePrisma([...(input.files ?? [])]);
    // So that the same file can be chosen again after it is corrected.
    input.value = "";
  };
  return (
    <section aria-label={t("title")} className="flex flex-wrap items-center gap-3 rounded-lg border p-3">
      <div className="min-w-0 flex-1 basis-64">
        <h2 className="font-semibold">{t("title")}</h2>
        <p className="text-muted">{t("about")}</p>
      </div>
      {prisma ? (
        <div className="flex min-w-0 items-center gap-1.5">
          <FileCode className="shrink-0 text-muted" />
          <bdi className="truncate font-medium">{Object.keys(prisma).join(", ")}</bdi>
          <IconButton icon={X} label={t("remove")} onClick={() => choosePrisma([])} />
        </div>
      ) : (
        <Button icon={FileCode} onClick={() => chooser.current?.click()}>
          {t("choose")}
        </Button>
      )}
      <input
        ref={chooser}
        hidden
        multiple
        type="file"
        accept=".prisma"
        onChange={({ target }) => read(target)}
      />
    </section>
  );
}
