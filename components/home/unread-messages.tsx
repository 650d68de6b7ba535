import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Inbox } from "@/lib/messages/inbox";
import { MessageList } from "../inbox/message-list";
import { useInbox } from "../inbox/use-inbox";
import { Section } from "./section";
import { SHOWN_MESSAGES } from "./sizes";

/** It takes no room while there are none. */
export function UnreadMessages({ first, now }: { first: Inbox; now: string }): ReactNode {
  const t = useTranslations("inbox");
  const { inbox, mark } = useInbox(`inbox?unread=true&limit=${SHOWN_MESSAGES}`, first);
  const messages = inbox.items.filter(({ read }) => !read).slice(0, SHOWN_MESSAGES);
  const all = (
    <a href="/inbox" className="link leading-6">
      {t("seeAll")}
    </a>
  );
  return (
    messages.length > 0 && (
      <Section title={t("title")} aside={all}>
        <MessageList {...{ messages, now, mark }} />
      </Section>
    )
  );
}
