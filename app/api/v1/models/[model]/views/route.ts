import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { createView, listViews } from "@/lib/views";

type Params = { model: string };

const newView = z.looseObject({ shared: z.boolean().optional(), key: z.string().optional() });

export const GET = route<Params>(async ({ params, actor, locale }) =>
  json({ items: await listViews(actor, locale, params.model) }),
);

export const POST = route<Params>(async ({ request, params, actor, locale }) =>
  json(await createView(actor, params.model, await readBody(request, newView), locale), 201),
);
