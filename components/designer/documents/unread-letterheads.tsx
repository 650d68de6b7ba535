"use client";

import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { isolated } from "@/lib/i18n/direction";
import { type Labelled, labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { BLUEPRINT_FORMAT } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/kinds/roles";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { unreadLetterheads, withLetterheads } from "../../roles/matrix/offers";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/notice";
import { useDesigner } from "../designer-context";

/** The preview has an administrator's rights, so it would not show that others print without the logo. */
export function UnreadLetterheads({ model }: { model: Model }): ReactNode {
  const t = useTranslations();
  const format = useFormatter();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { apply, busy, problems } = useSchemaChange();
  const lacking = catalog.roles.flatMap((role) => {
    const { grants } = exportRole(catalog, role);
    const unread = unreadLetterheads(catalog, grants, model);
    return unread.length > 0 ? { role, grants, unread } : [];
  });
  if (lacking.length === 0) return null;

  const names = (named: Labelled[]): string =>
    format.list([...new Set(named)].map((one) => isolated(labelOf(one, locale))));
  const roles = lacking.map(({ role, grants }) => ({
    key: role.key,
    grants: withLetterheads({ catalog }, grants, model),
  }));
  return (
    <Notice tone="info">
      <p>
        {t("documents.editor.unread", {
          models: names(lacking.flatMap(({ unread }) => unread)),
          roles: names(lacking.map(({ role }) => role)),
        })}
      </p>
      <Problems problems={problems} />
      <Button busy={busy} onClick={() => apply({ blueprint: { format: BLUEPRINT_FORMAT, roles } }, {})}>
        {t("roles.offers.read.action")}
      </Button>
    </Notice>
  );
}
