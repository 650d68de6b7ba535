"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { formatSize } from "@/lib/fields/file";
import type { SystemReport } from "@/lib/server/system";
import { useViewerLocale } from "../locale";
import { Moment } from "../moment";

function lines(texts: string[]): ReactNode {
  return texts.map((text, index) => (
    <p key={index}>
      <bdi>{text}</bdi>
    </p>
  ));
}

export function Facts({ report }: { report: SystemReport }): ReactNode {
  const t = useTranslations("system.facts");
  const locale = useViewerLocale();
  const size = (bytes: number): string => formatSize(bytes, locale);
  const { versions, timeZone, disk, databaseBytes, lastBackup, instances, running, code } = report;
  const facts: [string, ReactNode][] = [
    [
      t("versions"),
      lines([
        `Fieldhouse ${versions.fieldhouse}`,
        `Node.js ${versions.node}`,
        `PostgreSQL ${versions.postgres}`,
      ]),
    ],
    [t("timeZone"), timeZone?.name],
    [t("database"), databaseBytes !== null && size(databaseBytes)],
    [
      t("disk"),
      disk && lines([t("free", { free: size(disk.freeBytes), total: size(disk.totalBytes) }), disk.path]),
    ],
    [t("lastBackup"), lastBackup ? <Moment key="at" at={lastBackup.at} /> : t("none")],
    [t("instances"), lines(instances)],
    [t("running"), running.length > 0 ? lines(running.map(({ message }) => message)) : t("none")],
    [t("configFile"), code ? lines([code.file]) : t("none")],
    ...(["hooks", "steps", "types"] as const).map((kind): [string, ReactNode] => [
      t(kind),
      code?.[kind].length && lines([code[kind].join(", ")]),
    ]),
  ];
  return (
    <dl className="divide-y rounded-lg border">
      {facts
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name} className="gap-4 px-4 py-2.5 sm:flex">
            <dt className="shrink-0 text-muted sm:w-48">{name}</dt>
            <dd className="min-w-0 wrap-anywhere">{value}</dd>
          </div>
        ))}
    </dl>
  );
}
