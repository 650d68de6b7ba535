import { pageLocale } from "@/lib/auth/viewer";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { describeModels } from "@/lib/records/describe";
import { listViews } from "@/lib/views";
import { bundleNavigation } from "./bundle";

/** Always the caller's own navigation. Their browser may keep it only under the version that it really has. */
export const GET = readingRoute(async ({ request, actor }) => {
  const locale = pageLocale(request.headers, actor);
  const [models, views] = await Promise.all([describeModels(actor, locale), listViews(actor, locale)]);
  const { navigation, version } = bundleNavigation(actor, models, views);
  const isCurrent = new URL(request.url).searchParams.get("v") === version;
  return json(
    navigation,
    200,
    isCurrent ? { "cache-control": "private, max-age=604800, immutable", vary: "cookie" } : {},
  );
});
