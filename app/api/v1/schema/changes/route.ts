import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { listChanges } from "@/lib/schema/log";
import { wordSteps } from "@/lib/schema/plan/word-step";

export const GET = route(async ({ request, actor, locale }) => {
  const { items, next } = await listChanges(actor, readQuery(request, numberedPage));
  return json({ items: items.map((change) => wordSteps(change, locale)), next });
});
