"use client";

import { ShieldCheck } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { User } from "@/lib/auth/users/directory";
import { ADMIN_ROLE } from "@/lib/models/roles";
import { Badge } from "../ui/badge";
import { PlainTable } from "../ui/plain-table";
import type { RoleOption } from "./role-choice";

const HEADINGS = [
  { name: "name", style: "ps-4" },
  { name: "email", style: "max-lg:hidden" },
  { name: "roles", style: "max-sm:hidden" },
  { name: "state", style: "w-36" },
] as const;

const STATE_COLORS = { active: "green", invited: "yellow", deactivated: "gray" };

interface UserTableProps {
  users: User[];
  roles: RoleOption[];
  ownId: string;
  onOpen(user: User): void;
  /** What stands at the end of a row. */
  children(user: User): ReactNode;
}

function Roles({ held }: { held: RoleOption[] }): ReactNode {
  const t = useTranslations("users");
  if (held.length === 0) return <span className="text-muted">{t("noRole")}</span>;
  return (
    <div className="flex flex-wrap gap-1 py-1.5">
      {held.map(({ key, label }) => (
        <Badge key={key} color={key === ADMIN_ROLE ? "purple" : "blue"}>
          {label}
        </Badge>
      ))}
    </div>
  );
}

function State({ user: { active, invited, twoFactor } }: { user: User }): ReactNode {
  const t = useTranslations("users");
  const state = !active ? "deactivated" : invited ? "invited" : "active";
  return (
    <div className="flex items-center gap-1.5">
      <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      {twoFactor && (
        <span role="img" aria-label={t("hasTwoFactor")} title={t("hasTwoFactor")}>
          <ShieldCheck className="text-muted" />
        </span>
      )}
    </div>
  );
}

export function UserTable({ users, roles, ownId, onOpen, children: actionsOf }: UserTableProps): ReactNode {
  const t = useTranslations("users");
  const title = useTranslations("settingsPages")("users");
  const row = (user: User) => {
    const cells = {
      name: (
        <div className="py-1.5">
          <div className="flex gap-2">
            <button
              className="truncate rounded-xs font-medium -outline-offset-2 hover:underline"
              onClick={() => onOpen(user)}
            >
              {user.name}
            </button>
            {user.id === ownId && <span className="text-muted">{t("you")}</span>}
          </div>
          <p className="truncate text-xs text-muted lg:hidden">{user.email}</p>
        </div>
      ),
      email: user.email,
      roles: <Roles held={roles.filter(({ key }) => user.roles.includes(key))} />,
      state: <State user={user} />,
    };
    return { key: user.id, cells, actions: actionsOf(user) };
  };
  return (
    <PlainTable
      label={title}
      columns={HEADINGS}
      heading={(name) => t(name)}
      rows={users.map(row)}
      actions={{ width: "w-12" }}
    />
  );
}
