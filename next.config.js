import createNextIntlPlugin from "next-intl/plugin";

/** @type {import("next").NextConfig} */
const config = {
  // The package is made from this copy of the build, which has only the files that it loads.
  output: "standalone",
  // Instances that were built apart from the same sources must take each other's pages for their own.
  generateBuildId: () => process.env.FIELDHOUSE_BUILD_ID ?? null,
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // `npm run typecheck` does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ["rate-limiter-flexible"],
  turbopack: {
    root: import.meta.dirname,
    // Each says why it stands in for a part of a library.
    resolveAlias: {
      "use-intl/format-message": "./lib/i18n/messages/format.ts",
      "../createLucideIcon.mjs": "./components/ui/create-icon.tsx",
    },
  },
  experimental: {
    // Without a connection, a link or a refresh waits for one, rather than leaving for the browser's error page.
    useOffline: true,
    // Loading a hundred routes that may never be asked for would slow the first requests, and hold their memory.
    preloadEntriesOnStart: false,
    // Only the development server reads them.
    turbopackSourceMaps: process.env.NODE_ENV === "development",
    // The app's folder may be read-only.
    isrFlushToDisk: false,
  },
  // Nothing uses the optimiser, so its route need not be open.
  images: { unoptimized: true },
};

export default createNextIntlPlugin("./app/intl.ts")(config);
