/** Markdown, ready for docs/performance.md. */

export function table(headings: string[], rows: (string | number)[][]): void {
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : value.toFixed(value < 20 ? 1 : 0);
  const lines = [headings, headings.map((_, index) => (index === 0 ? "---" : "---:")), ...rows];
  console.log(`\n${lines.map((line) => `| ${line.map(cell).join(" | ")} |`).join("\n")}`);
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export class Targets {
  private readonly rows: string[][] = [];

  atLeast(measure: string, value: number, target: number): void {
    this.add(measure, `at least ${target}×`, `${value.toFixed(2)}×`, value >= target);
  }

  atMost(measure: string, value: number, target: number, unit = "×"): void {
    this.add(
      measure,
      `at most ${target}${unit}`,
      `${value.toFixed(unit === "×" ? 2 : 0)}${unit}`,
      value <= target,
    );
  }

  print(): void {
    table(["Measure", "Target", "Measured", ""], this.rows);
  }

  private add(measure: string, target: string, measured: string, isMet: boolean): void {
    this.rows.push([measure, target, measured, isMet ? "met" : "**missed**"]);
  }
}
