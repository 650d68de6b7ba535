import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { describeModel } from "@/lib/records/describe";

export const GET = route<{ model: string }>(async ({ params, actor, locale }) =>
  json(await describeModel(actor, params.model, locale)),
);
