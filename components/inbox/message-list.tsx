import clsx from "clsx";
import {
  AtSign,
  Bell,
  Check,
  type LucideIcon,
  Mail,
  MessageSquare,
  Pencil,
  RotateCcw,
  Trash2,
  TriangleAlert,
} from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { Message } from "@/lib/messages/inbox";
import { addressOf } from "@/lib/messages/inbox/address";
import { Ago } from "../home/ago";
import { FrameContext } from "../shell/frame";
import { IconButton } from "../ui/button";
import type { InboxState } from "./use-inbox";

const ICONS: Record<Message["kind"], LucideIcon> = {
  notification: Bell,
  mention: AtSign,
  comment: MessageSquare,
  change: Pencil,
  delete: Trash2,
  restore: RotateCcw,
  alert: TriangleAlert,
};

const STEPS: Record<string, number> = { ArrowDown: 1, KeyJ: 1, ArrowUp: -1, KeyK: -1 };

/** Moves the focus among the messages, starting at the first. */
export function moveAmongMessages(event: KeyboardEvent): void {
  const step = STEPS[event.code];
  if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
  const rows = [...document.querySelectorAll<HTMLElement>("[data-message]")];
  const current = rows.findIndex((row) => row.closest("li")?.contains(document.activeElement));
  event.preventDefault();
  rows[current < 0 ? 0 : current + step]?.focus();
}

interface ListProps extends Pick<InboxState, "mark"> {
  messages: Message[];
  now: string;
}

function Line({ message, now, mark }: Omit<ListProps, "messages"> & { message: Message }): ReactNode {
  const t = useTranslations("inbox");
  const { kind, text, record, at, read } = message;
  const model = use(FrameContext).models.find(({ key }) => key === record?.model);
  const [Icon, href] = [ICONS[kind], addressOf(message)];
  const Opener = href ? "a" : "button";
  const open = (): void => void (read || mark?.(message, true));
  const toggle = (): void => mark?.(message, !read);
  return (
    <li
      className="relative flex gap-3 py-2.5 ps-3 pe-2 hover:bg-hover has-[[data-message]:focus-visible]:bg-hover"
      onKeyDown={({ code, ctrlKey, metaKey }) => code === "KeyU" && !ctrlKey && !metaKey && toggle()}
    >
      <span
        className={clsx(
          "mt-0.5 grid size-7 shrink-0 place-items-center rounded-full border",
          read ? "bg-panel text-muted" : "border-accent/40 bg-accent-soft text-accent",
        )}
      >
        <Icon className="size-3.5" />
      </span>
      <div className="min-w-0 flex-1">
        <div className="flex items-baseline gap-2">
          <Opener
            data-message
            href={href}
            onClick={open}
            onAuxClick={({ button }) => button === 1 && open()}
            className={clsx("truncate rounded-xs after:absolute after:inset-0", !read && "font-semibold")}
          >
            <bdi>{record?.title ?? t("fromSite")}</bdi>
            {!read && <span className="sr-only"> {t("unreadWord")}</span>}
          </Opener>
          <span className="min-w-0 flex-1 truncate text-xs text-muted">{model?.label}</span>
          <span className="shrink-0 text-xs text-muted">
            <Ago at={at} now={at > now ? at : now} />
          </span>
        </div>
        <p className={clsx("own-direction wrap-anywhere whitespace-pre-line", read && "text-muted")}>
          {text}
        </p>
      </div>
      {mark && (
        <IconButton
          icon={read ? Mail : Check}
          label={t(read ? "markUnread" : "markRead")}
          className="relative"
          onClick={toggle}
        />
      )}
    </li>
  );
}

export function MessageList({ messages, ...props }: ListProps): ReactNode {
  return (
    <ul className="divide-y overflow-hidden rounded-lg border">
      {messages.map((message) => (
        <Line key={message.id} message={message} {...props} />
      ))}
    </ul>
  );
}
