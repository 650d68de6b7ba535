import { readFile } from "node:fs/promises";
import path from "node:path";

/** Which of the build's scripts answers an address. */

export type Params = Record<string, string | string[]>;

export interface Route {
  script: string;
  /** Otherwise it is a `route.ts`. */
  isPage: boolean;
  params: Params;
}

export type FindRoute = (pathname: string) => Route | undefined;

type RoutesManifest = Record<"staticRoutes" | "dynamicRoutes", { page: string; regex: string }[]>;

// Next's pages for its own use. An address that names one is as unknown as any other.
const INTERNAL = /^\/_/;

function paramsOf(pattern: string, captured: string[]): Params {
  const entries = [...pattern.matchAll(/\[(\.\.\.)?(\w+)\]/g)].flatMap(([, isRest, name], index) => {
    const text = captured[index];
    if (text === undefined) return [];
    return [[name, isRest ? text.split("/").map(decodeURIComponent) : decodeURIComponent(text)]];
  });
  return Object.fromEntries(entries);
}

export async function readRoutes(build: string): Promise<FindRoute> {
  const read = async <Manifest>(name: string): Promise<Manifest> =>
    JSON.parse(await readFile(path.join(build, name), "utf8"));
  const { staticRoutes, dynamicRoutes } = await read<RoutesManifest>("routes-manifest.json");
  const patterns = await read<Record<string, string>>("app-path-routes-manifest.json");
  const sources = new Map(Object.entries(patterns).map(([source, pattern]) => [pattern, source]));
  // The manifest has them in order, the most specific first.
  const table = [...staticRoutes, ...dynamicRoutes].flatMap(({ page: pattern, regex }) => {
    const source = sources.get(pattern);
    if (!source || INTERNAL.test(pattern)) return [];
    const script = path.join(build, "server/app", `${source}.js`);
    return { pattern, regex: new RegExp(regex), script, isPage: source.endsWith("/page") };
  });
  return (pathname) => {
    for (const { pattern, regex, script, isPage } of table) {
      const match = regex.exec(pathname);
      if (match) return { script, isPage, params: paramsOf(pattern, match.slice(1)) };
    }
    return undefined;
  };
}
