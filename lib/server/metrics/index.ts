import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { collectDefaultMetrics, Histogram, Registry } from "prom-client";
import { routeName } from "../http/routes";
import { shareMetrics } from "./cluster";
import { poolGauges, siteGauges } from "./site-gauges";

/** Prometheus metrics. Every label's values come from a fixed list, and never from a request or a record. */

export interface Metrics {
  /** Counts a request once it has been answered. */
  observe(request: IncomingMessage, response: ServerResponse): void;
  scrape(request: IncomingMessage): Promise<Response>;
}

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

// As nginx logs it.
const CLIENT_HUNG_UP = 499;

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function bearsToken({ headers }: IncomingMessage, token: string): boolean {
  const [, given = ""] = /^Bearer +(.+)$/i.exec(headers.authorization ?? "") ?? [];
  return timingSafeEqual(digest(given), digest(token));
}

export function startMetrics(token: string): Metrics {
  const [registry, ofSite] = [new Registry(), new Registry()];
  collectDefaultMetrics({ register: registry });
  poolGauges(registry);
  const readProcesses = shareMetrics(registry);
  const refreshGauges = siteGauges(ofSite);
  const durations = new Histogram({
    name: "fieldhouse_http_request_duration_seconds",
    help: "How long requests took, to the last byte of the response.",
    labelNames: ["method", "route", "status"],
    buckets: [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60],
    registers: [registry],
  });
  return {
    observe({ method = "", url = "" }, response) {
      const [pathname = ""] = url.split("?");
      const stop = durations.startTimer({
        method: METHODS.includes(method) ? method : "other",
        route: routeName(pathname),
      });
      response.once("close", () =>
        stop({ status: response.headersSent ? response.statusCode : CLIENT_HUNG_UP }),
      );
    },

    async scrape(request) {
      if (!bearsToken(request, token)) {
        return new Response("Send FIELDHOUSE_METRICS_TOKEN as a bearer token.\n", {
          status: 401,
          headers: { "www-authenticate": 'Bearer realm="Fieldhouse metrics"' },
        });
      }
      if (request.method !== "GET" && request.method !== "HEAD") {
        return new Response(null, { status: 405, headers: { allow: "GET, HEAD" } });
      }
      const ofProcesses = await readProcesses();
      if (ofProcesses === undefined) return new Response("A web process did not answer.\n", { status: 503 });
      await refreshGauges();
      return new Response(`${ofProcesses}\n${await ofSite.metrics()}`, {
        headers: { "content-type": registry.contentType, "cache-control": "no-store" },
      });
    },
  };
}
