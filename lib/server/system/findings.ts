import { createTranslator } from "next-intl";
import { type Locale, wordingTag } from "../../i18n/locale";
import { type Messages, messagesIn } from "../../i18n/messages";

export interface Finding {
  code: keyof Messages["system"]["findings"];
  /** A `problem` needs doing, and makes `doctor` fail. `advice` may be right to ignore. */
  level: "problem" | "advice";
  params?: Record<string, string | number>;
}

export interface WordedFinding extends Omit<Finding, "params"> {
  message: string;
  /** What to do. */
  remedy: string;
}

export function problem(code: Finding["code"], params?: Finding["params"]): Finding {
  return { code, level: "problem", params };
}

export function advice(code: Finding["code"], params?: Finding["params"]): Finding {
  return { code, level: "advice", params };
}

/** Problems come first. */
export function wordFindings(findings: Finding[], locale: Locale): WordedFinding[] {
  const t = createTranslator({
    locale: wordingTag(locale),
    messages: messagesIn(locale.language),
    namespace: "system.findings",
  });
  return findings
    .toSorted((a, b) => Number(b.level === "problem") - Number(a.level === "problem"))
    .map(({ code, level, params }) => ({
      code,
      level,
      message: t(`${code}.message`, params),
      remedy: t(`${code}.remedy`, params),
    }));
}
