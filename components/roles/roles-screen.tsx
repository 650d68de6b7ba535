"use client";

import { ChevronRight, Plus, Shield, ShieldCheck } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { ADMIN_ROLE, type Role } from "@/lib/models/roles";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { ScreenHeader } from "../shell/screen-header";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { RoleEditor } from "./role-editor";
import { ViewAsButton } from "./view-as-button";

function RoleRow({ role }: { role: Role }): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const granted = catalog.models.filter(({ id }) => role.grants.some(({ model }) => model === id));
  const summaryOf = (model: Model): string => {
    const run = role.grants.flatMap((grant) => (grant.model === model.id && grant.run) || []);
    const labels = catalog
      .familyActions(model)
      .flatMap(({ action }) => (run.includes(action.id) ? labelOf(action, locale) : []));
    return pluralOf(model, locale) + (labels.length > 0 ? ` (${labels.join(", ")})` : "");
  };
  return (
    <a
      href={`/settings/roles/${role.key}`}
      className="flex h-11 items-center gap-2 rounded-md px-3 -outline-offset-2"
    >
      <Shield className="text-accent" />
      <span className="max-w-1/2 shrink-0 truncate font-medium">{labelOf(role, locale)}</span>{" "}
      <code className="truncate text-xs text-muted max-sm:hidden">{role.key}</code>{" "}
      <span className="min-w-0 flex-1 truncate ps-4 text-end text-xs text-muted">
        {granted.map(summaryOf).join(", ") || t("noAccess")}
      </span>
      <ChevronRight className="text-faint rtl:rotate-180" />
    </a>
  );
}

export function RolesScreen(): ReactNode {
  const t = useTranslations("roles");
  const { roles } = useDesigner().catalog;
  const [isAdding, setAdding] = useState(false);
  return (
    <>
      <ScreenHeader title={t("title")}>
        <ViewAsButton />
        <Button variant="primary" icon={Plus} onClick={() => setAdding(true)}>
          {t("newRole")}
        </Button>
      </ScreenHeader>
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-6 p-4 md:p-8">
          {roles.length === 0 ? (
            <EmptyState icon={Shield} title={t("noRoles")} body={t("noRolesBody")} />
          ) : (
            <ul className="divide-y overflow-hidden rounded-lg border">
              {roles.map((role) => (
                <li key={role.id} className="hover:bg-panel">
                  <RoleRow role={role} />
                </li>
              ))}
            </ul>
          )}
          <section>
            <h2 className="mb-1.5 text-xs font-medium text-muted">{t("builtIn")}</h2>
            <div className="flex min-h-11 flex-wrap items-center gap-x-2 gap-y-1 rounded-lg border px-3 py-2">
              <ShieldCheck className="text-accent" />
              <span className="font-medium">{t("administrator")}</span>
              <code className="me-auto text-xs text-muted">{ADMIN_ROLE}</code>
              <span className="text-xs text-muted">{t("administratorLine")}</span>
            </div>
          </section>
        </div>
      </div>
      {isAdding && <RoleEditor onClose={() => setAdding(false)} />}
    </>
  );
}
