import { json } from "@/lib/http/responses";
import { publicRoute } from "@/lib/http/route";
import { blueprintJsonSchema } from "@/lib/openapi/blueprint";

// An editor fetches it with no key, and it says nothing about the site's models.
export const GET = publicRoute(async () => json(blueprintJsonSchema()));
