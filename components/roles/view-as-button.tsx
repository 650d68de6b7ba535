"use client";

import { Eye } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { UserList } from "@/lib/auth/users/directory";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { Problems } from "../problems";
import { useViewAs } from "../shell/use-view-as";
import { Button } from "../ui/button";
import { Input } from "../ui/controls";
import { Dialog, DialogBody } from "../ui/dialog";

const TYPING_PAUSE_MS = 200;

function useUsers(search: string, role: string | undefined): { list?: UserList; problems: WordedProblem[] } {
  const api = useApi();
  const [found, setFound] = useState<ReturnType<typeof useUsers>>({ problems: [] });
  useEffect(() => {
    const query = new URLSearchParams({ search, ...(role && { role }) });
    return askAfter(search ? TYPING_PAUSE_MS : 0, (signal) =>
      api<UserList>("GET", `users?${query}`, undefined, signal).then(
        (list) => setFound({ list, problems: [] }),
        (error) => void (signal.aborted || setFound({ problems: problemsOf(error) })),
      ),
    );
  }, [api, search, role]);
  return found;
}

function UserPicker({ role }: { role?: string }): ReactNode {
  const t = useTranslations("viewAs");
  const { start } = useViewAs();
  const [search, setSearch] = useState("");
  const { list, problems } = useUsers(search, role);
  const users = list?.items.filter(({ active }) => active);
  return (
    <DialogBody>
      <p className="text-muted">{t("body")}</p>
      <Input
        type="search"
        aria-label={t("search")}
        placeholder={t("search")}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      <Problems problems={problems} />
      <ul aria-busy={!list && problems.length === 0} className="-mx-2 empty:hidden">
        {users?.map(({ id, name, email }) => (
          <li key={id}>
            <button
              type="button"
              className="menu-item hover:bg-hover focus-visible:bg-hover"
              onClick={() => start(id)}
            >
              <span className="truncate font-medium">{name}</span>{" "}
              <span className="truncate text-xs text-muted">{email}</span>
            </button>
          </li>
        ))}
      </ul>
      {users?.length === 0 && <p className="text-muted">{t(role && !search ? "noHolders" : "noMatch")}</p>}
      {list?.next && <p className="text-xs text-muted">{t("more")}</p>}
    </DialogBody>
  );
}

/** Offers the users of one role, or all of them. */
export function ViewAsButton({ role }: { role?: string }): ReactNode {
  const t = useTranslations("viewAs");
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button variant="ghost" icon={Eye} onClick={() => setOpen(true)}>
        <span className="max-sm:sr-only">{t("open")}</span>
      </Button>
      {isOpen && (
        <Dialog title={t("title")} onClose={() => setOpen(false)}>
          <UserPicker role={role} />
        </Dialog>
      )}
    </>
  );
}
