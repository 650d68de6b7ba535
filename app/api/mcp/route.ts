import { keyRoute } from "@/lib/http/route";
import { serveMcp } from "@/lib/mcp";

export const POST = keyRoute(serveMcp);
