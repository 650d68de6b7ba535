/** How a document looks as HTML. The designer's preview uses these too. Sizes match those in `pdf/style.ts`. */
export const DOCUMENT_STYLES = `
.sheet { box-sizing: border-box; background: #fff; color: #18181b; overflow-wrap: anywhere; color-scheme: light;
  font: 9.5pt/1.5 "IBM Plex Sans", system-ui, sans-serif; font-variant-numeric: tabular-nums; }
.sheet :is(p, h1, h2, h3, hr, table, .pictures, .sides) { margin: 0 0 9pt; }
.sheet :is(p, h1, h2, h3, th, td) { white-space: pre-wrap; }
.sheet :is(h1, h2, h3) { font-weight: 600; break-after: avoid; }
.sheet h1 { font-size: 20pt; line-height: 1.25; margin-bottom: 6pt; }
.sheet h2 { font-size: 14pt; margin: 14pt 0 4pt; }
.sheet h3 { font-size: 10.5pt; margin: 14pt 0 4pt; }
.sheet :is(h1, h2, h3):first-child { margin-top: 0; }
.sheet p:has(+ h1) { margin-bottom: 2pt; }
.sheet b { font-weight: 600; }
.sheet a { color: inherit; }
.sheet hr { border: 0; border-top: 0.5pt solid #d4d4d8; }
.sheet .center { text-align: center; justify-content: center; }
.sheet .end { text-align: end; justify-content: end; }
.sheet .item { margin-bottom: 2pt; }
.sheet .item:not(:has(+ .item)) { margin-bottom: 9pt; }
.sheet .marker { display: inline-block; width: 16pt; margin-inline-start: -16pt; white-space: nowrap; }
.sheet table { width: 100%; border-collapse: collapse; }
.sheet :where(th, td) { padding: 0; text-align: start; vertical-align: top; font-weight: inherit; }
.sheet :is(.rows, .values) tr { break-inside: avoid; }
.sheet .rows :is(th, td) { padding: 3.5pt 6pt; border-bottom: 0.5pt solid #e4e4e7; }
.sheet .rows .short { white-space: pre; }
.sheet .rows th { background: #f4f4f5; font-weight: 600; print-color-adjust: exact; overflow-wrap: break-word; }
.sheet .rows tr:has(+ .total) td { border-bottom-color: #18181b; }
.sheet .rows .total td { border-bottom: 0; font-weight: 600; }
.sheet .values :is(th, td) { padding: 1.5pt 0; }
.sheet .values th { width: 1%; min-width: 90pt; padding-inline-end: 12pt; color: #62626b; overflow-wrap: break-word; }
.sheet .values th b { color: #18181b; }
.sheet .values:is(.center, .end) { width: auto; margin-inline-start: auto; }
.sheet .values:is(.center, .end) th { width: auto; }
.sheet .values.center { margin-inline-end: auto; }
.sheet .values.end td { min-width: 60pt; padding-inline-end: 6pt; text-align: end; }
.sheet .pictures { display: flex; flex-wrap: wrap; gap: 8pt; align-items: start; }
.sheet img { max-width: 100%; max-height: 120mm; object-fit: contain; }
.sheet .sides { display: flex; gap: 20pt; }
.sheet .sides > div { flex: 1; min-width: 0; }
.sheet .sides > div > :last-child { margin-bottom: 0; }
.sheet :is(header, footer) { font-size: 8pt; color: #62626b; }
.sheet footer { padding-top: 14pt; }
.sheet .frame { table-layout: fixed; margin: 0; }
`;
