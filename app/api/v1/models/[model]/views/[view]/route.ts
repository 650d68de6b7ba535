import { z } from "zod";
import { readBody } from "@/lib/http/body";
import { json, noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { changeView, deleteView, getView } from "@/lib/views";

type Params = { model: string; view: string };

export const GET = route<Params>(async ({ params, actor, locale }) =>
  json(await getView(actor, params.model, params.view, locale)),
);

export const PATCH = route<Params>(async ({ request, params, actor, locale }) =>
  json(
    await changeView(actor, params.model, params.view, await readBody(request, z.looseObject({})), locale),
  ),
);

export const DELETE = route<Params>(async ({ params, actor, locale }) => {
  await deleteView(actor, params.model, params.view, locale);
  return noContent();
});
