import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { countUnread } from "@/lib/messages/inbox";

export const GET = route(async ({ actor }) => json({ unread: await countUnread(actor) }));
