import { PHASE_PRODUCTION_SERVER } from "next/constants.js";

/** @type {import("next").NextConfig} */
const config = {
  // Instances that were built apart from the same sources must take each other's pages for their own.
  generateBuildId: () => process.env.FIELDHOUSE_BUILD_ID ?? null,
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // `npm run typecheck` does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ["@prisma/prisma-schema-wasm", "rate-limiter-flexible"],
  turbopack: { root: import.meta.dirname },
  experimental: {
    // Without a connection, a link or a refresh waits for one, rather than leaving for the browser's error page.
    useOffline: true,
    // For fetching a record's page ahead, in components/shell/pages-ahead.ts.
    prepareNavigation: true,
    // Loading a hundred routes that may never be asked for would slow the first requests, and hold their memory.
    preloadEntriesOnStart: false,
    // Only the development server reads them.
    turbopackSourceMaps: process.env.NODE_ENV === "development",
    // The app's folder may be read-only.
    isrFlushToDisk: false,
  },
  // Nothing uses the optimiser, so its route need not be open.
  images: { unoptimized: true },
  // Next would show its internal error page at this address, with a 500 that caches may keep.
  rewrites: () => ({ beforeFiles: [{ source: "/_global-error", destination: "/not-found" }] }),
};

/** @type {(phase: string) => Promise<import("next").NextConfig>} */
export default async function configure(phase) {
  // The rest is only needed to compile. The installed package has this file, but not that module.
  if (phase === PHASE_PRODUCTION_SERVER) return config;
  const { default: createNextIntlPlugin } = await import("next-intl/plugin");
  return createNextIntlPlugin("./app/intl.ts")(config);
}
