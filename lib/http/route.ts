import { beyondScope, readingIn, requireWriter } from "../access/actor";
import { mayStoreAt } from "../access/key-scopes";
import { requireSession } from "../auth/in-person";
import { findActingViewer } from "../auth/view-as";
import { apiLocale, type Viewer } from "../auth/viewer";
import { enableRequestCache } from "../db/allowance";
import type { Locale } from "../i18n/locale";
import { idInPath } from "../id-segments";
import { refusal } from "../problems";
import { explainTableError } from "../records/adopted/errors";
import { withAutomations } from "../workflows/automations";
import { refuseCrossSiteWrite } from "./cross-site";
import { handleOnce } from "./idempotency";
import { endingTurns } from "./large-bodies";
import { problemResponse } from "./responses";

export type Handler<Params> = (request: Request, context: { params: Promise<Params> }) => Promise<Response>;

export interface Call<Params> {
  request: Request;
  params: Params;
  actor: Viewer;
  locale: Locale;
}

function withPlainId<Params>({ url }: Request, params: Params): Params {
  const id = (params as { id?: string } | undefined)?.id;
  return id === undefined ? params : { ...params, id: idInPath(id, new URL(url).pathname) };
}

/** A route for those who are not signed in yet. */
export function publicRoute<Params>(
  handle: (request: Request, params: Params) => Promise<Response>,
): Handler<Params> {
  return async (request, { params }) => {
    try {
      refuseCrossSiteWrite(request);
      return await endingTurns(async () => handle(request, withPlainId(request, await params)));
    } catch (error) {
      return problemResponse(error, apiLocale(request.headers));
    }
  };
}

function signedInRoute<Params>(handle: (call: Call<Params>) => Promise<Response>): Handler<Params> {
  return publicRoute(async (request, params) => {
    const actor = await findActingViewer(request.headers);
    if (!actor) throw refusal(401, "not_signed_in");
    const locale = apiLocale(request.headers, actor);
    try {
      return await handle({ request, params, actor: withAutomations(readingIn(actor, locale)), locale });
    } catch (error) {
      return problemResponse(await explainTableError(error), locale);
    }
  });
}

/** A route for API keys alone. It lets in a key of any scope, so what it calls must check that. */
export function keyRoute<Params>(handle: (call: Call<Params>) => Promise<Response>): Handler<Params> {
  return signedInRoute(async (call) => {
    if (!call.actor.apiKey) throw refusal(401, "needs_key");
    return handle(call);
  });
}

function requireMayStore({ actor, request }: Call<unknown>): void {
  requireWriter(actor);
  if (actor.apiKey && !mayStoreAt(actor.apiKey, new URL(request.url).pathname)) {
    throw beyondScope(actor.apiKey);
  }
}

/** A route that needs a user, and stores nothing whatever its method. */
export function readingRoute<Params>(handle: (call: Call<Params>) => Promise<Response>): Handler<Params> {
  const answer = signedInRoute(handle);
  return (request, context) => {
    enableRequestCache();
    return answer(request, context);
  };
}

/**
 * A route that needs a user, and takes `Idempotency-Key`. Someone who is only viewing the site as that user can do
 * nothing but `GET` it. With `needsSession`, an API key is refused even the stored answer to a repeat.
 */
export function route<Params>(
  handle: (call: Call<Params>) => Promise<Response>,
  { needsSession = false }: { needsSession?: boolean | ((request: Request) => Promise<boolean>) } = {},
): Handler<Params> {
  return signedInRoute<Params>(async (call) => {
    if (!["GET", "HEAD"].includes(call.request.method)) requireMayStore(call);
    if (typeof needsSession === "boolean" ? needsSession : await needsSession(call.request)) {
      requireSession(call.actor);
    }
    return handleOnce(call.request, call.actor.userId, (request) => handle({ ...call, request }));
  });
}
