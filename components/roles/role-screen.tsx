"use client";

import { House, Settings2 } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Role } from "@/lib/models/roles";
import { useDesigner } from "../designer/designer-context";
import { SaveBar } from "../designer/editing/save-bar";
import { useViewerLocale } from "../locale";
import { ScreenHeader } from "../shell/screen-header";
import { NotFoundScreen } from "../shell/screens";
import { Button } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import { GrantEditor } from "./grant-editor";
import type { Row } from "./matrix/grants";
import { Matrix } from "./matrix/matrix";
import { useRoleDraft } from "./matrix/use-role-draft";
import { RoleEditor } from "./role-editor";
import { ViewAsButton } from "./view-as-button";

const HomeEditor = dynamic(() => retryImport(() => import("./home-editor")), { loading: () => null });

function Grants({ role }: { role: Role }): ReactNode {
  const t = useTranslations("roles");
  const draft = useRoleDraft(role);
  const [row, setRow] = useState<Row>();
  return (
    <>
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        <div className="mx-auto max-w-4xl pb-8 md:px-8">
          <div className="px-3 pt-4 pb-2 md:pt-8">
            <h2 className="text-base font-semibold">{t("grants")}</h2>
            <p className="mt-1 text-muted">{t("grantsLine")}</p>
          </div>
          <Matrix draft={draft} onOpen={setRow} />
        </div>
      </div>
      <SaveBar {...draft} />
      {row && <GrantEditor roleKey={role.key} row={row} role={draft} onClose={() => setRow(undefined)} />}
    </>
  );
}

export function RoleScreen({ roleKey }: { roleKey: string }): ReactNode {
  const t = useTranslations("roles");
  const locale = useViewerLocale();
  const homeLabel = useTranslations("roleHome")("open");
  const [isArranging, setArranging] = useState(false);
  const [isEditing, setEditing] = useState(false);
  const role = useDesigner().catalog.roles.find(({ key }) => key === roleKey);
  if (!role) return <NotFoundScreen />;
  return (
    <>
      <ScreenHeader title={labelOf(role, locale)} parent={{ href: "/settings/roles", label: t("title") }}>
        <ViewAsButton role={role.key} />
        <Button variant="ghost" icon={House} onClick={() => setArranging(true)}>
          <span className="max-sm:sr-only">{homeLabel}</span>
        </Button>
        <Button icon={Settings2} onClick={() => setEditing(true)}>
          <span className="max-sm:sr-only">{t("roleSettings")}</span>
        </Button>
      </ScreenHeader>
      <Grants key={role.id} role={role} />
      {isArranging && <HomeEditor role={role} onClose={() => setArranging(false)} />}
      {isEditing && <RoleEditor role={role} onClose={() => setEditing(false)} />}
    </>
  );
}
