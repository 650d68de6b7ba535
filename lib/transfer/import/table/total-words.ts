import { fold } from "../../../i18n/fold";

/** The words for a total. They are only one sign of it, since a company may be called Total. */

const WORDS = fold(
  `total totals totale totali totales totaux totaal totalt totais altogether overall sum sums summe summen summa suma
  soma somme gesamt insgesamt gesamtsumme gesamtbetrag gesamtergebnis zusammen razem ogółem łącznie celkem spolu
  összesen ukupno skupaj yhteensä kokku kopā viso toplam jumlah ensemble eindtotaal итого всего разом усього
  σύνολο المجموع الإجمالي مجموع סה״כ 合計 合计 総計 总计 總計 計 합계 총계 รวม`,
).split(/\s+/);

const PARTIAL = fold(
  `subtotal subtotals subtotale subtotaal zwischensumme teilsumme delsumma mezisoučet välisumma podsuma
  подытог 小計 小计 소계`,
).split(/\s+/);

const KNOWN = new Set([...WORDS, ...PARTIAL]);
const QUALIFIERS = new Set(["grand", "sub", "sous", "general", "generale", "geral", "in", "i", "ara"]);

/** `whole` for `Grand total:`, and `part` for `Total for March`. */
export function totalWordIn(text: string): "whole" | "part" | undefined {
  if (text.length > 80) return undefined;
  const plain = /^[ -~]*$/.test(text) ? text.toLowerCase() : fold(text);
  const words = plain.match(/[\p{L}\p{M}\p{N}״]+/gu) ?? [];
  if (!words.some((word) => KNOWN.has(word))) return undefined;
  return words.every((word) => KNOWN.has(word) || QUALIFIERS.has(word)) ? "whole" : "part";
}

const SUMMARY =
  /^(average|avg|mean|median|durchschnitt|mittelwert|moyenne|promedio|srednia|(net|gross|operating) (profit|income|loss|result)|(opening |closing )?balance( due)?|saldo|solde)\W*$/;

/** A row with such a label is worked out from the others, though not as their sum. */
export function namesSummary(text: string): boolean {
  return text.length < 30 && SUMMARY.test(fold(text));
}
