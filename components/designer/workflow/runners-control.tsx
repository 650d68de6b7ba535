"use client";

import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { isolated } from "@/lib/i18n/direction";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { GrantBlueprint } from "@/lib/schema/blueprint";
import { exportRole } from "@/lib/schema/kinds/roles";
import { useViewerLocale } from "../../locale";
import { gainedReading, workingGrants } from "../../roles/running";
import { CheckboxRow } from "../../ui/controls";
import { useDesigner } from "../designer-context";

interface RunnersControlProps {
  label: string;
  model: Model;
  /** Roles, by key. */
  value: string[];
  onChange(roles: string[]): void;
}

/** A tick for each role that may run an action. */
export function RunnersControl({ label, model, value, onChange }: RunnersControlProps): ReactNode {
  const t = useTranslations("workflow.runners");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const id = useId();
  const format = useFormatter();
  const hintFor = (grants: GrantBlueprint[]): string | undefined => {
    const gained = gainedReading(catalog, model, grants).map((one) => isolated(pluralOf(one, locale)));
    if (gained.length > 0) return t("gainsReading", { model: format.list(gained) });
    return workingGrants(catalog, model, grants).every(({ where }) => where) ? t("limited") : undefined;
  };
  return (
    <fieldset aria-describedby={id}>
      <legend className="mb-1 font-medium">{label}</legend>
      {catalog.roles.map((role) => (
        <CheckboxRow
          key={role.id}
          hint={hintFor(exportRole(catalog, role).grants)}
          checked={value.includes(role.key)}
          onChange={({ target }) =>
            onChange(target.checked ? [...value, role.key] : value.filter((key) => key !== role.key))
          }
        >
          {labelOf(role, locale)}
        </CheckboxRow>
      ))}
      <p id={id} className="mt-1 text-xs text-muted">
        {t(catalog.roles.length > 0 ? "help" : "noRoles")}
      </p>
    </fieldset>
  );
}
