import type { Block, Content } from ".";

/** Where a formula or a template stands in a document. */
export interface Spot<Formula> {
  /** From the document, such as `blocks.2.columns.0.value`. */
  path: string;
  role: "if" | "table" | "picture" | "value" | "total" | "text" | "pageText";
  /** The set of the table for whose rows it is worked out. */
  within?: Formula;
}

export interface Mapper<Formula, Template, NewFormula, NewTemplate> {
  formula(formula: Formula, spot: Spot<Formula>): NewFormula;
  template(template: Template, spot: Spot<Formula>): NewTemplate;
}

function optional<Name extends string, Value, Result>(
  name: Name,
  value: Value | undefined,
  map: (value: Value) => Result,
): { [Key in Name]?: Result } {
  return value === undefined ? {} : ({ [name]: map(value) } as { [Key in Name]: Result });
}

/** A copy of a document's content, with each formula and template in another form. */
export function mapContent<Formula, Template, NewFormula, NewTemplate>(
  { name, blocks, paper, landscape }: Content<Formula, Template>,
  mapper: Mapper<Formula, Template, NewFormula, NewTemplate>,
): Content<NewFormula, NewTemplate> {
  type Old = Block<Formula, Template>;
  type New = Block<NewFormula, NewTemplate>;

  const mapBlocks = (list: Old[], path: string, role: "text" | "pageText"): New[] =>
    list.map((block, index) => mapBlock(block, `${path}.${index}`, role));

  function mapBlock({ if: condition, ...block }: Old, path: string, textRole: "text" | "pageText"): New {
    const at = (step: string, role: Spot<Formula>["role"], within?: Formula) => (formula: Formula) =>
      mapper.formula(formula, { path: `${path}.${step}`, role, within });
    const shared = optional("if", condition, at("if", "if"));
    if ("text" in block) {
      const text = mapper.template(block.text, { path: `${path}.text`, role: textRole });
      return { ...block, text, ...shared };
    }
    if ("table" in block) {
      const { sort, groupBy, ...rest } = block;
      return {
        ...rest,
        table: at("table", "table")(block.table),
        columns: block.columns.map((column, index) => ({
          ...column,
          value: at(`columns.${index}.value`, column.total ? "total" : "value", block.table)(column.value),
        })),
        ...optional("sort", sort, at("sort", "value", block.table)),
        ...optional("groupBy", groupBy, at("groupBy", "value", block.table)),
        ...shared,
      };
    }
    if ("values" in block) {
      const values = block.values.map((row, index) => ({
        ...row,
        value: at(`values.${index}.value`, "value")(row.value),
      }));
      return { ...block, values, ...shared };
    }
    if ("picture" in block) return { ...block, picture: at("picture", "picture")(block.picture), ...shared };
    if ("header" in block) {
      return { header: mapBlocks(block.header, `${path}.header`, "pageText"), ...shared };
    }
    if ("footer" in block) {
      return { footer: mapBlocks(block.footer, `${path}.footer`, "pageText"), ...shared };
    }
    const sides = block.sideBySide.map((side, index) =>
      mapBlocks(side, `${path}.sideBySide.${index}`, textRole),
    );
    return { sideBySide: sides, ...shared };
  }

  return {
    ...optional("name", name, (template) => mapper.template(template, { path: "name", role: "text" })),
    ...(paper && { paper }),
    ...(landscape && { landscape }),
    blocks: mapBlocks(blocks, "blocks", "text"),
  };
}

/** The lists of blocks that a block holds. */
export function listsIn<Formula, Template>(block: Block<Formula, Template>): Block<Formula, Template>[][] {
  if ("sideBySide" in block) return block.sideBySide;
  return "header" in block ? [block.header] : "footer" in block ? [block.footer] : [];
}

/** The blocks of a list, and all those inside them. */
export function allBlocks<Formula, Template>(blocks: Block<Formula, Template>[]): Block<Formula, Template>[] {
  return blocks.flatMap((block) => [block, ...listsIn(block).flatMap((list) => allBlocks(list))]);
}
