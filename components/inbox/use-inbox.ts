import { use } from "react";
import type { Inbox, Message } from "@/lib/messages/inbox";
import { problemsOf, useApi } from "../api";
import { type LiveLog, useLiveLog } from "../live/use-live-log";
import { FrameContext } from "../shell/frame";
import { errorToast } from "../ui/toast";

export interface InboxState extends Pick<LiveLog<Inbox>, "busy" | "problems" | "loadMore"> {
  inbox: Inbox;
  /** Absent for someone who is viewing the site as this user. */
  mark?(message: Message, read: boolean): void;
  markAll?(): void;
}

export function useInbox(path: string, first: Inbox): InboxState {
  const api = useApi();
  const { isOnlyLooking } = use(FrameContext);
  const { log: inbox = first, change, ...state } = useLiveLog(path, first);
  if (isOnlyLooking) return { ...state, inbox };
  const marked = (isMeant: (message: Message) => boolean, read: boolean) => (): void =>
    change((old) => ({ ...old, items: old.items.map((item) => (isMeant(item) ? { ...item, read } : item)) }));
  // The page may have been left by then.
  const complain = (error: unknown): void => errorToast(problemsOf(error)[0]?.message ?? "");
  const upTo = inbox.items[0]?.id;
  return {
    ...state,
    inbox,
    mark: ({ id }, read) =>
      void api("PATCH", `inbox/${id}`, { read }).then(
        marked((item) => item.id === id, read),
        complain,
      ),
    markAll: () =>
      void api("POST", "inbox/read", { upTo }).then(
        marked(({ id }) => Number(id) <= Number(upTo), true),
        complain,
      ),
  };
}
