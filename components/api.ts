"use client";

import { useTranslations } from "next-intl";
import { createContext, use, useCallback } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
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

/** A request that meets an ended session has done nothing, so it waits for the user to sign in and is sent again. */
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
  return useCallback(
    <Answer>(...[method, path, body, signal, headers]: Parameters<Api>): Promise<Answer> =>
      acrossSignIn(async () => {
        const unanswered = new ApiError(0, [{ path: "", code: "internal", message: t("offline") }]);
        const { status, answer } = await fetch(path.startsWith("/") ? path : `/api/v1/${path}`, {
          method,
          signal,
          headers: { "accept-language": languages, "content-type": "application/json", ...headers },
          body: body === undefined || body instanceof Blob ? body : stringifyJson(body),
        })
          .then(async (response) => ({
            status: response.status,
            answer: parseJson((await response.text()) || "null"),
          }))
          .catch(() => Promise.reject(unanswered));
        if (status < 300) return answer as Answer;
        const problems = (answer as { errors?: WordedProblem[] } | null)?.errors;
        throw problems ? new ApiError(status, problems) : unanswered;
      }),
    [t, languages, acrossSignIn],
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
