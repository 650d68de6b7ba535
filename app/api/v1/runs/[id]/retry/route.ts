import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { retryRun } from "@/lib/workflows/automations/runs";

export const POST = route<{ id: string }>(async ({ params: { id }, actor, locale }) =>
  json(await retryRun(actor, id, locale)),
);
