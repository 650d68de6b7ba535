import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { describeVocabulary } from "@/lib/records/describe/formulas";

export const GET = route<{ model: string }>(async ({ params, actor, locale }) =>
  json({ items: await describeVocabulary(actor, params.model, locale) }),
);
