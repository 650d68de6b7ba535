import { roastery } from "@/examples/roastery";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { refusal } from "@/lib/problems";
import { loadExample } from "@/lib/schema/example";

export const POST = route<{ example: string }>(async ({ params, actor }) => {
  if (params.example !== "roastery") throw refusal(404, "no_such_route");
  const { taken } = await loadExample(actor, roastery);
  if (taken) throw refusal(409, "key_taken", { name: taken });
  return noContent();
});
