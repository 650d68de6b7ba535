"use client";

import { useTranslations } from "next-intl";
import { createContext, use, useCallback, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import { isKeyReused, RetryKeys, targetOf } from "./idempotency";
import { noteWrite } from "./live/freshness";
import { useViewerLocale } from "./locale";

/** Screens use the same HTTP API as everybody else. */

export class ApiError extends Error {
  constructor(
    /** 0 when there was no answer. */
    readonly status: number,
    readonly problems: WordedProblem[],
  ) {
    super(problems[0]?.message);
  }
}

export type Api = <Answer = void>(
  method: string,
  path: string,
  body?: unknown,
  signal?: AbortSignal,
  headers?: Record<string, string>,
) => Promise<Answer>;

/** Called when a request finds that the session has ended. It answers whether the user has signed in again. */
export const SignedOutContext = createContext<(() => Promise<boolean>) | undefined>(undefined);

type Send<Answer> = () => Promise<Answer>;

/** A request refused for an ended session has changed nothing, so it is sent again after the user signs in. */
export function useAcrossSignIn(): <Answer>(send: Send<Answer>) => Promise<Answer> {
  const signInAgain = use(SignedOutContext);
  return useCallback(
    (send) =>
      send().catch(async (error: unknown) => {
        const hasEnded = error instanceof ApiError && error.problems[0]?.code === "not_signed_in";
        if (hasEnded && (await signInAgain?.())) return send();
        throw error;
      }),
    [signInAgain],
  );
}

export function useApi(): Api {
  const t = useTranslations("common");
  const { fallbacks } = useViewerLocale();
  const languages = fallbacks.join(",");
  const acrossSignIn = useAcrossSignIn();
  const [keys] = useState(() => new RetryKeys());
  return useCallback(
    <Answer>(...[method, path, given, signal, headers]: Parameters<Api>): Promise<Answer> => {
      const body = given === undefined || given instanceof Blob ? given : stringifyJson(given);
      const send = async (key?: string): Promise<Answer> => {
        const unanswered = new ApiError(0, [{ path: "", code: "internal", message: t("offline") }]);
        const { status, answer } = await fetch(path.startsWith("/") ? path : `/api/v1/${path}`, {
          method,
          signal,
          headers: {
            "accept-language": languages,
            "content-type": "application/json",
            ...(key && { "idempotency-key": key }),
            ...headers,
          },
          body,
        })
          .then(async (response) => ({
            status: response.status,
            answer: parseJson((await response.text()) || "null"),
          }))
          .catch(() => Promise.reject(unanswered))
          .finally(() => method === "GET" || noteWrite());
        if (status < 300) return answer as Answer;
        const problems = (answer as { errors?: WordedProblem[] } | null)?.errors;
        const error = problems ? new ApiError(status, problems) : unanswered;
        if (!isKeyReused(error)) throw error;
        throw new ApiError(status, [{ path: "", code: "idempotency_key_reused", message: t("savedBefore") }]);
      };
      // A POST keeps its key even if it was edited after a lost response. Otherwise it could create a duplicate.
      const content = method === "PATCH" ? body : undefined;
      const takesKey = method === "POST" || method === "PATCH";
      return acrossSignIn(() => (takesKey ? keys.send(targetOf(path), content, send) : send()));
    },
    [t, languages, acrossSignIn, keys],
  );
}

/** A query string, without the parameters that have no value. */
export function queryOf(parameters: Record<string, string | null | undefined>): URLSearchParams {
  return new URLSearchParams(
    Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
}

export function problemsOf(error: unknown): WordedProblem[] {
  if (error instanceof ApiError) return error.problems;
  throw error;
}
