/** What the browser and `GET /api/v1/live` agree on. */

export const MAX_WATCHES = 10;

export interface Watch {
  /** A read's path under `/api/v1`, with its query. */
  path: string;
  /** From the last result. Without one, the result has the answer. */
  cursor?: string;
}

export interface WatchedAnswer<Body = unknown> {
  status: number;
  body: Body;
}

export interface WatchResult {
  cursor?: string;
  /** What the read answers now, if that has changed. */
  answer?: WatchedAnswer;
}
