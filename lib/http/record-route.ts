import { Refusal } from "../problems";
import { noteMissing } from "../records/adopted/missing";
import { findMoved } from "../records/read/moved";
import { type Call, type Handler, route } from "./route";

/**
 * A route under a record's address, which has its subtype in it. After that has changed, a read is redirected. A write
 * was meant for the old type, so it is refused with a link to the record.
 */
export function recordRoute<Params extends { model: string; id: string }>(
  handle: (call: Call<Params>) => Promise<Response>,
): Handler<Params> {
  return route<Params>(async (call) => {
    try {
      return await handle(call);
    } catch (error) {
      if (!(error instanceof Refusal) || ![403, 404].includes(error.status)) throw error;
      const { request, params, actor } = call;
      const { pathname, search, searchParams } = new URL(request.url);
      const isRead = ["GET", "HEAD"].includes(request.method);
      if (!isRead && error.problems[0]?.code === "no_such_record") {
        await noteMissing(actor, params.model, params.id);
      }
      const moved = await findMoved(actor, params.model, params.id, searchParams.get("asOf") ?? undefined);
      if (!moved) throw error;
      if (!isRead) {
        const problem = {
          path: "",
          code: "record_moved",
          params: { title: moved.title ?? moved.id },
        } as const;
        throw new Refusal(404, [{ ...problem, records: [moved] }]);
      }
      const location = pathname.replace(/\/models\/[^/]+/, `/models/${moved.model}`) + search;
      // Not a permanent one, since the record may change back.
      return new Response(null, { status: 307, headers: { location, "cache-control": "no-store" } });
    }
  });
}
