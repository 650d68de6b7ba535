import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { exportBlueprint } from "@/lib/schema/record-ids";

export const GET = route(async ({ actor }) => json(await exportBlueprint(actor)));
