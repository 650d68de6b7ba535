import createNextIntlPlugin from "next-intl/plugin";

/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // `npm run typecheck` does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ["rate-limiter-flexible"],
  turbopack: { root: import.meta.dirname },
  experimental: {
    // Without a connection, a link or a refresh waits for one, rather than leaving for the browser's error page.
    useOffline: true,
    // Loading a hundred routes that may never be asked for would slow the first requests, and hold their memory.
    preloadEntriesOnStart: false,
  },
  // Nothing uses the optimiser, so its route need not be open.
  images: { unoptimized: true },
};

export default createNextIntlPlugin("./app/intl.ts")(config);
