import { publicRoute } from "@/lib/http/route";
import { isProductLanguage } from "@/lib/i18n/locale";
import { bundleOf } from "@/lib/i18n/messages/bundle";
import { refusal } from "@/lib/problems";

export const GET = publicRoute<{ language: string }>(async (request, { language }) => {
  if (!isProductLanguage(language)) throw refusal(404, "unknown_language");
  const { json, version } = bundleOf(language);
  // During an upgrade a page may name a version that this server does not have.
  const isCurrent = new URL(request.url).searchParams.get("v") === version;
  return new Response(json, {
    headers: {
      "content-type": "application/json",
      "cache-control": isCurrent ? "public, max-age=31536000, immutable" : "no-store",
    },
  });
});
