import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import { readingIn } from "@/lib/access/actor";
import { findActingViewer } from "@/lib/auth/view-as";
import { pageLocale, type Viewer } from "@/lib/auth/viewer";
import type { Locale } from "@/lib/i18n/locale";
import { wordProblem } from "@/lib/i18n/messages";
import { Refusal, type WordedProblem } from "@/lib/problems";
import { describeModel, describeModels } from "@/lib/records/describe";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { ModelView } from "@/lib/records/describe/model-view";
import { explainTableError } from "@/lib/records/adopted/errors";
import { REQUEST_PATH_HEADER } from "@/lib/request-headers";

/** What pages and layouts ask about the request. Each answer is worked out once. */

export type SearchParams = Record<string, string | string[] | undefined>;

export interface PageProps<Params = object> {
  params: Promise<Params>;
  searchParams: Promise<SearchParams>;
}

export const optionalViewer = cache(async (): Promise<Viewer | undefined> =>
  findActingViewer(await headers()),
);

export async function currentViewer(): Promise<Viewer> {
  const viewer = await optionalViewer();
  if (viewer) return readingIn(viewer, await currentLocale());
  const next = ((await headers()).get(REQUEST_PATH_HEADER) ?? "/").replace(/[?&]_rsc=[^&]*$/, "");
  redirect(next === "/" ? "/login" : `/login?${new URLSearchParams({ next })}`);
}

export const currentLocale = cache(async (): Promise<Locale> => {
  const sent = await headers();
  // The error page needs a language too, even when the database is away.
  const viewer = await optionalViewer().catch(() => undefined);
  return pageLocale(sent, viewer);
});

export const currentModels = cache(async (): Promise<ModelSummary[]> =>
  describeModels(await currentViewer(), await currentLocale()),
);

/** Shows the "not found" page for a 404, and gives undefined for what the viewer may not see. */
export async function permitted<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Refusal && error.status === 404) notFound();
    if (error instanceof Refusal && error.status === 403) return undefined;
    throw error;
  }
}

/** Words a refusal, such as that of a table that has changed or a link that is down. Throws any other error. */
export async function problemsBehind(error: unknown): Promise<WordedProblem[]> {
  const explained = await explainTableError(error);
  if (!(explained instanceof Refusal)) throw explained;
  const locale = await currentLocale();
  return explained.problems.map((problem) => wordProblem(problem, locale));
}

export const currentModel = cache(async (key: string): Promise<ModelView | undefined> =>
  permitted(describeModel(await currentViewer(), key, await currentLocale())),
);

/** The query of a page's address, to carry over to another. */
export async function givenParameters({ searchParams }: PageProps): Promise<Record<string, string>> {
  const given = Object.entries(await searchParams);
  return Object.fromEntries(given.map(([name, value]) => [name, single(value) ?? ""]));
}

export function single(value: string | string[] | undefined): string | undefined {
  return Array.isArray(value) ? value[0] : value;
}
