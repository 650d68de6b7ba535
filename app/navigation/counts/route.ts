import { MODELS_IN_PAGE, tiledModels } from "@/components/shell/navigation/navigation";
import { pageLocale } from "@/lib/auth/viewer";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { describeModels } from "@/lib/records/describe";
import { countRecords } from "@/lib/records/read";

/** The counts of the tiles that the home page leaves out, each with its model's key. */
export const GET = readingRoute(async ({ request, actor }) => {
  const models = await describeModels(actor, pageLocale(request.headers, actor));
  const counts = [];
  // One at a time, which leaves the user's other connections free.
  for (const { key } of tiledModels(models).slice(MODELS_IN_PAGE)) {
    counts.push([key, await countRecords(actor, key)]);
  }
  return json(counts);
});
