import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { createPin, listPins } from "@/lib/views/pins";

const newPin = z.looseObject({ model: z.string() });

export const GET = route(async ({ actor, locale }) => json({ items: await listPins(actor, locale) }));

export const POST = route(async ({ request, actor, locale }) =>
  json(await createPin(actor, await readBody(request, newPin), locale), 201),
);
