import type { Checked } from "../../formula/check";
import { heldBy } from "../../formula/defined";
import { checkInDocument, PAGE_NAMES, subjectAt } from "../../formula/defined/documents";
import { FormulaError } from "../../formula/error";
import { writeFormula } from "../../formula/saved";
import { slotsOf, splitTemplate, writeTemplates } from "../../formula/template";
import type { Text } from "../../i18n/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import type { Model } from "../../models/definitions";
import {
  type Content,
  DEFAULT_DOCUMENT,
  type Document,
  type DocumentBlueprint,
  type HeldFormula,
  paperSizes,
  type SavedTemplate,
  type SavedTemplates,
} from "../../models/documents";
import { mapContent, type Spot } from "../../models/documents/map-blocks";
import { withoutUndefined } from "../blueprint";
import { assign, assignFlag, type Draft } from "../draft";
import { readBlocks, templateProperty } from "../merge/blocks";
import { mergeFormula } from "../merge/formula";
import { expects, oneOf, readProperties } from "../merge/properties";
import type { Kind } from "./kind";

export const DOCUMENT = {
  label: expects.text,
  name: templateProperty,
  paper: oneOf(paperSizes),
  landscape: expects.flag,
  blocks: expects.list,
};

interface PlacedFormula {
  held: HeldFormula;
  spot: Spot<HeldFormula>;
  /** In a template: where its text starts. */
  offset?: () => number;
}

export function formulasOf(catalog: Catalog, document: Document): PlacedFormula[] {
  const found: PlacedFormula[] = [];
  mapContent(document, {
    formula: (held, spot) => found.push({ held, spot }),
    template(templates, spot) {
      for (const { held, path, offset } of slotsOf(templates, spot.path, catalog)) {
        found.push({ held, spot: { ...spot, path }, offset });
      }
    },
  });
  return found;
}

function writeContent(catalog: Catalog, document: Document): Content<string, Text> {
  return mapContent(document, {
    formula: ({ formula }) => writeFormula(formula, catalog),
    template: (templates) => writeTemplates(templates, catalog),
  });
}

export function exportDocument(catalog: Catalog, document: Document): DocumentBlueprint {
  return withoutUndefined({ key: document.key, label: document.label, ...writeContent(catalog, document) });
}

/** Blocks have no keys, so a formula counts as unchanged wherever the same text stands, in a table of the same set. */
function saveContent(
  draft: Draft,
  old: Document,
  content: Content<string, Text>,
  path: string,
): Content<HeldFormula, SavedTemplates> {
  const written = (held?: HeldFormula): string | undefined =>
    held && writeFormula(held.formula, draft.before);
  const known = new Map(
    formulasOf(draft.before, old).map(({ held, spot }) => [
      JSON.stringify([written(held), written(spot.within)]),
      held,
    ]),
  );
  function hold(text: string, within?: string): HeldFormula {
    const held = { formula: [], ...known.get(JSON.stringify([text, within])) };
    mergeFormula(draft, held, "formula", text);
    return held;
  }
  function saveTemplate(text: string, spot: Spot<string>): SavedTemplate {
    try {
      const parts = splitTemplate(text, spot.role === "pageText" ? PAGE_NAMES : []);
      return parts.map((part) => (typeof part === "string" ? part : hold(part.source)));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      draft.problems.push(error.at(`${path}.${spot.path}`));
      return [];
    }
  }
  return mapContent(content, {
    formula: (text, { within }) => hold(text, within),
    template: (text, spot) =>
      typeof text === "string"
        ? saveTemplate(text, spot)
        : Object.fromEntries(
            Object.entries(text).map(([tag, one]) => [
              tag,
              saveTemplate(one, { ...spot, path: `${spot.path}.${tag}` }),
            ]),
          ),
  });
}

/** A fault in a template is reported by its position in the whole text. */
function checkPlaced(catalog: Catalog, owner: Model, { held, spot, offset }: PlacedFormula): Checked {
  try {
    return checkInDocument(catalog, owner, held, spot);
  } catch (error) {
    if (!(error instanceof FormulaError) || !offset) throw error;
    throw new FormulaError(error.code, offset() + error.position, error.params);
  }
}

export const documentKind: Kind<Document, Model, "document"> = {
  name: "document",
  list: "documents",
  stepSubject: "document",
  limit: { max: limits.documentsPerModel, code: "too_many_documents" },
  create: (draft, key) => ({ id: draft.nextId(), key, blocks: [] }),
  update(draft, document, properties, { path }) {
    const given = readProperties(properties, DOCUMENT, path, draft.problems);
    const content = writeContent(draft.before, document);
    draft.mergeTexts(document, given, ["label"]);
    draft.mergeTexts(content, given, ["name"]);
    assign(document, "paper", given.paper);
    assignFlag(document, "landscape", given.landscape);
    if (given.blocks !== undefined) {
      content.blocks = readBlocks(draft, given.blocks ?? [], `${path}.blocks`) ?? [];
    }
    const { name, blocks } = saveContent(draft, document, content, path);
    assign(document, "name", name ?? null);
    document.blocks = blocks;
  },
  export: exportDocument,
  check(draft, catalog, document, { path }) {
    if (document.key === DEFAULT_DOCUMENT) draft.report(`${path}.key`, "key_taken", { name: document.key });
    if (formulasOf(catalog, document).length > limits.documentFormulas) {
      draft.report(`${path}.blocks`, "too_many_document_formulas", { max: limits.documentFormulas });
    }
  },
  formulas: ({ catalog }, document, { owner, path }) =>
    formulasOf(catalog, document).flatMap((placed) =>
      heldBy(placed.held, "formula", {
        role: `document ${placed.spot.role}`,
        model: subjectAt(catalog, owner, placed.spot) ?? owner,
        path: `${path}.${placed.spot.path}`,
        check: () => checkPlaced(catalog, owner, placed),
      }),
    ),
  replaceFields(document, replacer) {
    const replace = (held: HeldFormula | string): void => {
      if (typeof held !== "string") held.formula = replacer.formula(held.formula);
    };
    mapContent(document, {
      formula: replace,
      template: (templates) =>
        (Array.isArray(templates) ? templates : Object.values(templates).flat()).forEach(replace),
    });
  },
};
