import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { getCatalog } from "@/lib/schema/apply";
import { toBlueprint } from "@/lib/schema/export";

export const GET = route(async ({ actor }) => json(toBlueprint(await getCatalog(actor))));
