"use client";

import { KeyRound, Plus, Settings2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/export";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { ScreenHeader } from "../shell/screen-header";
import { NotFoundScreen } from "../shell/screens";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { GrantEditor } from "./grant-editor";
import { GrantSummary } from "./grant-summary";
import { RoleEditor } from "./role-editor";
import { ViewAsButton } from "./view-as-button";

type Open = { editor: "role" } | { editor: "grant"; grant?: GrantBlueprint };

export function RoleScreen({ roleKey }: { roleKey: string }): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [open, setOpen] = useState<Open>();
  const close = (): void => setOpen(undefined);
  const role = catalog.roles.find(({ key }) => key === roleKey);
  if (!role) return <NotFoundScreen />;

  const exported = exportRole(catalog, role);
  const byModel = catalog.models.flatMap(({ key }) => exported.grants.filter(({ model }) => model === key));
  const addGrant = (
    <Button variant="primary" icon={Plus} onClick={() => setOpen({ editor: "grant" })}>
      {t("addGrant")}
    </Button>
  );
  return (
    <>
      <ScreenHeader title={labelOf(role, locale)} parent={{ href: "/settings/roles", label: t("title") }}>
        <ViewAsButton role={role.key} />
        <Button icon={Settings2} onClick={() => setOpen({ editor: "role" })}>
          <span className="max-sm:sr-only">{t("roleSettings")}</span>
        </Button>
      </ScreenHeader>
      {byModel.length === 0 ? (
        <EmptyState icon={KeyRound} title={t("noGrants")} body={t("noGrantsBody")}>
          {addGrant}
        </EmptyState>
      ) : (
        <div className="relative overflow-y-auto">
          <section aria-label={t("grants")} className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
            <div>
              <div className="flex items-center gap-2">
                <h2 className="me-auto text-base font-semibold">{t("grants")}</h2>
                {addGrant}
              </div>
              <p className="mt-1 text-muted">{t("grantsLine")}</p>
            </div>
            <ul className="divide-y overflow-hidden rounded-lg border">
              {byModel.map((grant, index) => (
                <li key={index} className="hover:bg-panel">
                  <button
                    type="button"
                    className="flex w-full items-start gap-2 rounded-md px-3 py-2.5 text-start -outline-offset-2"
                    onClick={() => setOpen({ editor: "grant", grant })}
                  >
                    <GrantSummary grant={grant} />
                  </button>
                </li>
              ))}
            </ul>
          </section>
        </div>
      )}
      {open?.editor === "role" && <RoleEditor role={role} onClose={close} />}
      {open?.editor === "grant" && <GrantEditor role={exported} grant={open.grant} onClose={close} />}
    </>
  );
}
