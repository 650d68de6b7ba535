import { apiLocale, findViewer, type Viewer } from "../auth/viewer";
import { chargeTo } from "../db/allowance";
import type { Locale } from "../i18n/locale";
import { refusal } from "../problems";
import { explainedTrouble } from "../records/table-trouble";
import { refuseCrossSiteWrite } from "./cross-site";
import { problemResponse } from "./responses";

export type Handler<Params> = (request: Request, context: { params: Promise<Params> }) => Promise<Response>;

export interface Call<Params> {
  request: Request;
  params: Params;
  actor: Viewer;
  locale: Locale;
}

/** A route for those who are not signed in yet. */
export function publicRoute<Params>(
  handle: (request: Request, params: Params) => Promise<Response>,
): Handler<Params> {
  return async (request, { params }) => {
    try {
      refuseCrossSiteWrite(request);
      return await handle(request, await params);
    } catch (error) {
      return problemResponse(error, apiLocale(request.headers));
    }
  };
}

/** A route that needs a user. */
export function route<Params>(handle: (call: Call<Params>) => Promise<Response>): Handler<Params> {
  return publicRoute(async (request, params) => {
    const actor = await findViewer(request.headers);
    if (!actor) throw refusal(401, "not_signed_in");
    chargeTo(actor.userId);
    const locale = apiLocale(request.headers, actor);
    try {
      return await handle({ request, params, actor, locale });
    } catch (error) {
      return problemResponse(await explainedTrouble(error), locale);
    }
  });
}
