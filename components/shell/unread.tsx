import { useTranslations } from "next-intl";
import { createContext, type ReactNode, use, useState } from "react";
import { useLive } from "../live/use-live";

const UnreadContext = createContext(0);

/** Only what shows the count is drawn again when it changes. */
export function UnreadProvider({ children }: { children: ReactNode }): ReactNode {
  const [unread, setUnread] = useState(0);
  useLive<{ unread: number }>("inbox/count", ({ status, body }) => status === 200 && setUnread(body.unread));
  return <UnreadContext value={unread}>{children}</UnreadContext>;
}

export function UnreadCount(): ReactNode {
  const t = useTranslations("inbox");
  const count = use(UnreadContext);
  return (
    count > 0 && (
      <span className="ms-auto rounded-full bg-accent-solid px-1.5 text-xs font-medium text-on-solid tabular-nums">
        {t(count > 99 ? "many" : "count", { count: Math.min(count, 99) })}
        <span className="sr-only"> {t("unreadWord")}</span>
      </span>
    )
  );
}

/** On a phone, where the sidebar is behind a button. */
export function UnreadDot(): ReactNode {
  return (
    use(UnreadContext) > 0 && (
      <span className="pointer-events-none -ms-4.5 me-0.5 mb-4 size-2 shrink-0 rounded-full bg-accent-solid md:hidden" />
    )
  );
}
