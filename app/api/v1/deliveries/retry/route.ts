import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { retryFailed } from "@/lib/messages/deliveries";
import { queueParameters } from "../shapes";

export const POST = route(async ({ request, actor }) =>
  json({ count: await retryFailed(actor, readQuery(request, queueParameters)) }),
);
