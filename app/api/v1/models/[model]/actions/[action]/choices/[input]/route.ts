import { z } from "zod";
import { readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { listInputChoices } from "@/lib/workflows/actions/choices";

const text = z.string().optional();

export const GET = readingRoute<{ model: string; action: string; input: string }>(
  async ({ request, params: { model, action, input }, actor }) => {
    const question = readQuery(request, { id: text, search: text, cursor: text });
    return json(await listInputChoices(actor, model, action, input, question));
  },
);
