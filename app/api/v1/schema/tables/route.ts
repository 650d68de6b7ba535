import { optionalText } from "@/lib/http/body";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { surveyTables } from "@/lib/schema/adopt/survey";

export const GET = route(async ({ request, actor, locale }) => {
  const { link } = readQuery(request, { link: optionalText });
  return json(await surveyTables(actor, link?.toLowerCase(), locale));
});
