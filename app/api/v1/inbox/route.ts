import { pageLocale } from "@/lib/auth/viewer";
import { flagSchema, numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listInbox } from "@/lib/messages/inbox";

const parameters = { ...numberedPage, unread: flagSchema };

// A notification was filled in in the language that its reader has chosen, so the rest follows that too.
export const GET = route(async ({ request, actor }) =>
  json(await listInbox(actor, readQuery(request, parameters), pageLocale(request.headers, actor))),
);
