import { readdirSync } from "node:fs";
import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";
import { noImportCycles } from "./eslint/no-import-cycles.js";

// The folders of lib/, highest first. Each may import only from those after it.
const layers = [
  "server",
  "mcp",
  "http",
  "openapi",
  "auth",
  "transfer",
  "messages",
  "views",
  "schema",
  "workflows",
  "extensions",
  "documents",
  "templates",
  "records",
  "events",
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

// The browser runs these too, so they reach no database, setting or log.
const pure = ["access", "formula", "models", "fields"];

// What the store has beyond its interface, because only one of its two kinds can do it.
const storeExtras =
  "native/(indexes|inspection)|tables/(catalogue|faults|keys|links|sample|snapshots|usage|writes)";

function foldersIn(folder) {
  return readdirSync(new URL(folder, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);
}

const unplaced = foldersIn("lib").find((folder) => !layers.includes(folder));
if (unplaced) throw new Error(`lib/${unplaced} needs a place among the layers in eslint.config.js.`);

const screens = foldersIn("components").filter((folder) => folder !== "fields" && folder !== "ui");

/** Matches an import of one of the folders or files, by the alias or by a relative path. */
const anyOf = (names) => `^(@/|(\\.\\./)+)((lib|components)/)?(${names.join("|")})(/|$)`;

const downwards = (regex) => ({ regex, message: "Imports run downwards only." });

const notProduct = ["bench", "e2e", "testing"];
const aboveLib = [...notProduct, "app", "bin", "components", "examples"];

const layout = {
  regex: `(^|/)store/(?!(${storeExtras})$)(native|tables)(/|$)`,
  message: "Only the store knows the physical layout.",
};

const impure = {
  regex: `${anyOf(["store", "db", "settings", "log", "data-dir"])}|^(node:|pg|next(/|$)|@prisma/)`,
  message: "This folder also runs in the browser.",
};

/** A later block replaces an earlier one's patterns, so each file must get all of its own from one. */
function forbidImports(files, patterns) {
  // The rule for imports does not look at `import()`. A selector's expression cannot hold a slash.
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
    message,
  }));
  return {
    files,
    ignores: tests,
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamic],
    },
  };
}

function patternsOf(layer, index) {
  const above = [...aboveLib, ...layers.slice(0, index)];
  if (layer !== "store") return [downwards(anyOf(above)), layout, ...(pure.includes(layer) ? [impure] : [])];
  // The store gives each of a formula's kinds its SQL type.
  return [
    downwards(anyOf(above.filter((folder) => folder !== "formula"))),
    { ...downwards(anyOf(["formula"])), allowTypeImports: true },
  ];
}

const config = [
  { ignores: [".next", "dist", ".fieldhouse", "lib/db/generated", "next-env.d.ts", "test-results"] },
  ...nextVitals,
  ...nextTypeScript,
  // `LinkFollower` does for every link what Next's own would.
  { rules: { curly: ["error", "multi-line"], "@next/next/no-html-link-for-pages": "off" } },
  {
    plugins: { fieldhouse: { rules: { "no-import-cycles": noImportCycles } } },
    rules: { "fieldhouse/no-import-cycles": "error" },
  },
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
  forbidImports(["app/**"], [downwards(anyOf([...notProduct, "bin"])), layout]),
  forbidImports(["bin/**", "examples/**"], [downwards(anyOf([...notProduct, "app", "components"])), layout]),
  forbidImports(["components/**"], [downwards(anyOf([...notProduct, "app", "bin"])), layout]),
  forbidImports(
    ["components/fields/**"],
    [downwards(anyOf([...notProduct, "app", "bin", ...screens])), layout],
  ),
  forbidImports(["components/ui/**"], [{ regex: "^(@|\\.\\.)/", message: "These know no model." }]),
  ...layers.map((layer, index) => forbidImports([`lib/${layer}/**`], patternsOf(layer, index))),
  // Every layer uses lib's own files. A problem's code is typed by the English messages.
  forbidImports(
    ["lib/*"],
    [
      downwards("^(@/|\\.\\./|\\./(?!i18n/)[^/]+/)"),
      downwards(`^\\./(${layers.join("|")})$`),
      { ...downwards("^\\./i18n/"), allowTypeImports: true },
    ],
  ),
];

export default config;
