"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Tag } from "@/lib/openapi/document";
import { isKey } from "@/lib/models/keys";
import { partAddress } from "./addresses";

/** Each part is a new page, which would scroll a long list back to the top. */
function reveal(link: HTMLElement | null): void {
  link?.scrollIntoView({ block: "nearest" });
}

export function Contents({ tags, current }: { tags: Tag[]; current?: string }): ReactNode {
  const t = useTranslations("reference");
  const item = (name: string | undefined, label: string): ReactNode => (
    <li key={name ?? ""}>
      <a
        ref={name === current ? reveal : undefined}
        href={partAddress(name)}
        aria-current={name === current ? "page" : undefined}
        className="flex h-7 scroll-my-16 items-center rounded-md px-2 hover:bg-hover aria-[current]:bg-selected aria-[current]:font-medium"
      >
        <span className="truncate">{label}</span>
      </a>
    </li>
  );
  const group = (title: string, members: Tag[]): ReactNode =>
    members.length > 0 && (
      <div>
        <p className="px-2 pb-1 text-xs font-medium text-muted">{title}</p>
        <ul aria-label={title}>{members.map((tag) => item(tag.name, tag["x-displayName"]))}</ul>
      </div>
    );
  const models = tags.filter(({ name }) => isKey(name));
  const topics = tags.filter(({ name }) => !isKey(name));
  return (
    <nav aria-label={t("contents")} className="space-y-4">
      <ul>{item(undefined, t("overview"))}</ul>
      {group(t("models"), models)}
      {group(t("general"), topics)}
    </nav>
  );
}
