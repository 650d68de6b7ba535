import { database } from "@/lib/db/client";
import { json } from "@/lib/http/responses";
import { publicRoute } from "@/lib/http/route";

export const GET = publicRoute(async () => {
  await database().$queryRaw`SELECT 1`;
  return json({ status: "ok" });
});
