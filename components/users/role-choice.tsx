"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { ADMIN_ROLE } from "@/lib/models/roles";
import { CheckboxRow } from "../ui/controls";

export interface RoleOption {
  key: string;
  label: string;
}

interface RoleChoiceProps {
  roles: RoleOption[];
  chosen: string[];
  error?: string;
  onChange(chosen: string[]): void;
}

export function RoleChoice({ roles, chosen, error, onChange }: RoleChoiceProps): ReactNode {
  const t = useTranslations("users");
  return (
    <fieldset>
      <legend className="mb-1 font-medium">{t("roles")}</legend>
      {roles.map(({ key, label }) => (
        <CheckboxRow
          key={key}
          hint={key === ADMIN_ROLE ? t("administratorHint") : undefined}
          checked={chosen.includes(key)}
          onChange={({ target }) =>
            onChange(target.checked ? [...chosen, key] : chosen.filter((other) => other !== key))
          }
        >
          {label}
        </CheckboxRow>
      ))}
      {error && (
        <p role="alert" className="mt-1 text-xs text-danger">
          {error}
        </p>
      )}
      <p className="mt-1 text-xs text-muted">{t("rolesHelp")}</p>
    </fieldset>
  );
}
