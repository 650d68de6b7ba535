import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";

// The folders of lib/, highest first. Each may import only from those after it.
const layers = [
  "server",
  "http",
  "openapi",
  "auth",
  "transfer",
  "views",
  "schema",
  "records",
  "indexes",
  "files",
  "jobs",
  "query",
  "access",
  "formula",
  "store",
  "models",
  "fields",
  "db",
  "i18n",
];

const tests = ["**/*.test.ts", "**/*.fixtures.ts", "e2e/**", "testing/**"];

function forbidImports(files, folders, message) {
  const patterns = [
    { regex: `^(@/|(\\.\\./)+)(${folders.join("|")})(/|$)`, message, allowTypeImports: true },
  ];
  return {
    files,
    ignores: tests,
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

const config = [
  { ignores: [".next", "dist", ".fieldhouse", "lib/db/generated", "next-env.d.ts", "test-results"] },
  ...nextVitals,
  ...nextTypeScript,
  { rules: { curly: ["error", "multi-line"] } },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: tests,
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
      // Every word on a screen comes from lib/i18n/messages.
      "react/jsx-no-literals": "error",
    },
  },
  {
    files: tests,
    rules: { "@typescript-eslint/no-explicit-any": "off", "react-hooks/rules-of-hooks": "off" },
  },
  ...layers.map((layer, index) =>
    forbidImports(
      [`lib/${layer}/**`],
      ["app", "bin", "components", ...layers.slice(0, index)],
      "Imports run downwards only.",
    ),
  ),
  forbidImports(["components/**"], ["app", "bin"], "Imports run downwards only."),
  forbidImports(
    ["components/ui/**"],
    ["app", "lib", "fields", "form", "list", "designer", "shell"],
    "These know no model.",
  ),
];

export default config;
