"use client";

import { PanelRightOpen } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { IconLink } from "../../ui/icon-link";
import { useList } from "../controller/list-context";

/** Opens the record that the user is on, or else the first, beside the list. It works in any layout. */
export function PanelButton(): ReactNode {
  const t = useTranslations("list");
  const { panel, records, groups, currentId, asOf } = useList();
  const [first] = groups?.page.groups.flatMap(({ items }) => items) ?? records;
  if (!first || asOf) return null;
  const isShown = (id: string | undefined): id is string =>
    groups ? id !== undefined : records.some((record) => record.id === id);
  const address = (id = currentId()): string => panel.addressOf(isShown(id) ? id : first.id);
  return (
    <IconLink
      icon={PanelRightOpen}
      label={t("openInPanel")}
      href={panel.addressOf(first.id)}
      aria-keyshortcuts="O"
      className="max-lg:hidden"
      // Moving between rows draws nothing again, so the link finds its record only now.
      onClick={({ currentTarget }) => currentTarget.setAttribute("href", address())}
    />
  );
}
