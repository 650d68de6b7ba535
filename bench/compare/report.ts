/** Markdown, ready for docs/performance.md. */

export function table(headings: string[], rows: (string | number)[][]): void {
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : value.toFixed(value < 20 && !Number.isInteger(value) ? 1 : 0);
  const lines = [headings, headings.map((_, index) => (index === 0 ? "---" : "---:")), ...rows];
  console.log(`\n${lines.map((line) => `| ${line.map(cell).join(" | ")} |`).join("\n")}`);
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export class Targets {
  readonly rows: string[][] = [];

  atLeast(measure: string, value: number, target: number): void {
    this.add(measure, `at least ${target}×`, `${value.toFixed(2)}×`, value >= target);
  }

  atMost(measure: string, value: number, target: number, unit = "×"): void {
    this.add(measure, `at most ${target}${unit}`, `${value.toFixed(2)}${unit}`, value <= target);
  }

  under(measure: string, value: number, target: number, unit: string): void {
    this.add(measure, `under ${target} ${unit}`, `${value.toFixed(1)} ${unit}`, value < target);
  }

  add(measure: string, target: string, measured: string, isMet: boolean): void {
    this.rows.push([measure, target, measured, isMet ? "met" : "**missed**"]);
  }

  print(from = 0): void {
    if (this.rows.length > from) table(["Measure", "Target", "Measured", ""], this.rows.slice(from));
  }
}
