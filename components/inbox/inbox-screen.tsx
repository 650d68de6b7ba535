"use client";

import { CheckCheck, Inbox as InboxIcon } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect } from "react";
import type { Inbox } from "@/lib/messages/inbox";
import { Problems } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { MessageList, moveAmongMessages } from "./message-list";
import { useInbox } from "./use-inbox";

interface InboxScreenProps {
  first: Inbox;
  onlyUnread: boolean;
  now: string;
}

function onKeyDown(event: KeyboardEvent): void {
  const isTaken = (event.target as Element).closest("input, textarea, [role=dialog], [role=menu]");
  if (!isTaken && !event.defaultPrevented) moveAmongMessages(event);
}

export function InboxScreen({ first, onlyUnread, now }: InboxScreenProps): ReactNode {
  const t = useTranslations("inbox");
  const { inbox, mark, markAll, loadMore, busy, problems } = useInbox(
    onlyUnread ? "inbox?unread=true" : "inbox",
    first,
  );
  useEffect(() => {
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);
  const filter = (href: string, label: string, isCurrent: boolean): ReactNode => (
    <a
      href={href}
      aria-current={isCurrent || undefined}
      className={buttonStyle(isCurrent ? "soft" : "ghost")}
    >
      {label}
    </a>
  );
  return (
    <>
      <ScreenHeader title={t("title")}>
        {markAll && inbox.unread > 0 && (
          <Button icon={CheckCheck} onClick={markAll}>
            {t("markAll")}
          </Button>
        )}
      </ScreenHeader>
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-3 p-4 md:px-8 md:py-6">
          <div className="flex items-center gap-1">
            {filter("/inbox", t("all"), !onlyUnread)}
            {filter("/inbox?show=unread", t("unread"), onlyUnread)}
            {inbox.items.length > 0 && (
              <p className="ms-auto text-xs text-muted max-md:hidden">{t("keys")}</p>
            )}
          </div>
          {inbox.items.length > 0 ? (
            <MessageList messages={inbox.items} {...{ now, mark }} />
          ) : (
            <EmptyState
              icon={InboxIcon}
              title={t(onlyUnread ? "nothingUnread" : "empty")}
              body={t("emptyBody")}
            />
          )}
          <Problems problems={problems} />
          {inbox.next && (
            <Button busy={busy} onClick={loadMore}>
              {t("older")}
            </Button>
          )}
        </div>
      </div>
    </>
  );
}
