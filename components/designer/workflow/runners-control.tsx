"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { exportRole } from "@/lib/schema/kinds/roles";
import { useViewerLocale } from "../../locale";
import { workingGrants } from "../../roles/running";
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
  return (
    <fieldset aria-describedby={id}>
      <legend className="mb-1 font-medium">{label}</legend>
      {catalog.roles.map((role) => {
        const working = workingGrants(catalog, model, exportRole(catalog, role).grants);
        const reach =
          working.length === 0 ? "gainsReading" : working.every(({ where }) => where) && "limited";
        return (
          <CheckboxRow
            key={role.id}
            hint={reach ? t(reach, { model: pluralOf(model, locale) }) : undefined}
            checked={value.includes(role.key)}
            onChange={({ target }) =>
              onChange(target.checked ? [...value, role.key] : value.filter((key) => key !== role.key))
            }
          >
            {labelOf(role, locale)}
          </CheckboxRow>
        );
      })}
      <p id={id} className="mt-1 text-xs text-muted">
        {t(catalog.roles.length > 0 ? "help" : "noRoles")}
      </p>
    </fieldset>
  );
}
