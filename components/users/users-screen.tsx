"use client";

import { Plus, SearchX, Table2 } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, useState, useTransition } from "react";
import type { User, UserList } from "@/lib/auth/users/directory";
import type { PasswordLink } from "@/lib/auth/passwords/links";
import { SearchBox } from "../list/toolbar/search-box";
import { ScreenHeader } from "../shell/screen-header";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { ForwardPager } from "../ui/forward-pager";
import { ProgressBar } from "../ui/progress-bar";
import { retryImport } from "../ui/retry-import";
import { LinkDialog } from "./link-dialog";
import type { RoleOption } from "./role-choice";
import { UserActions } from "./user-actions";
import { UserTable } from "./user-table";

const UserDrawer = dynamic(() => retryImport(() => import("./user-drawer")), { loading: () => null });

interface UsersScreenProps {
  users: UserList;
  roles: RoleOption[];
  ownId: string;
  mailsInvitations: boolean;
}

export function UsersScreen({
  users: { items, next },
  roles,
  ownId,
  mailsInvitations,
}: UsersScreenProps): ReactNode {
  const t = useTranslations("users");
  const title = useTranslations("settingsPages")("users");
  const router = useRouter();
  const [isLoading, startTransition] = useTransition();
  const [query, setQuery] = useQueryStates(
    { search: parseAsString.withDefault(""), cursor: parseAsString },
    { shallow: false, startTransition },
  );
  const [editing, setEditing] = useState<{ user?: User }>();
  const [invited, setInvited] = useState<User & PasswordLink>();
  const refresh = (): void => startTransition(() => router.refresh());
  const turnTo = (cursor: string | null): void => void setQuery({ cursor }, { history: "push" });

  return (
    <>
      <ScreenHeader title={title}>
        <a href="/m/user" title={t("records")} className={buttonStyle("ghost")}>
          <Table2 />
          <span className="max-sm:sr-only">{t("records")}</span>
        </a>
        <Button variant="primary" icon={Plus} onClick={() => setEditing({})}>
          {t("add")}
        </Button>
      </ScreenHeader>
      <div className="border-b px-4 py-2">
        <SearchBox value={query.search} onSearch={(search) => setQuery({ search, cursor: null })} />
      </div>
      <div className="relative flex-1 overflow-auto">
        {items.length === 0 ? (
          <EmptyState icon={SearchX} title={t("nobody")} body={t("nobodyBody")} />
        ) : (
          <UserTable users={items} roles={roles} ownId={ownId} onOpen={(user) => setEditing({ user })}>
            {(user) => (
              <UserActions
                user={user}
                isSelf={user.id === ownId}
                onEdit={() => setEditing({ user })}
                onChanged={refresh}
              />
            )}
          </UserTable>
        )}
      </div>
      <ForwardPager
        labels={{ pages: t("pages"), first: t("firstPage"), next: t("nextPage") }}
        cursor={query.cursor}
        next={next}
        onTurn={turnTo}
      />
      {isLoading && <ProgressBar />}
      {editing && (
        <UserDrawer
          {...editing}
          roles={roles}
          mailsInvitations={mailsInvitations}
          onSaved={refresh}
          onInvited={setInvited}
          onClose={() => setEditing(undefined)}
        />
      )}
      {invited && <LinkDialog user={invited} link={invited} onClose={() => setInvited(undefined)} />}
    </>
  );
}
