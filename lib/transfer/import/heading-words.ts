import { foldedWords } from "../../i18n/fold";

/** What a heading hints about its cells. A hint chooses between readings, and never changes a value. */

const HINTS = {
  date: /^(dates?|day|born|dob|due|since|until|fecha|data|dzien|tag|jour|.*datum|.*birth.*)$/,
  event:
    /^((cre|upd|termin)ated|modified|changed|start(ed)?|end(ed)?|joined|hired|opened|closed|ordered|shipped|delivered|issued|posted|expir(es|y|ation)|deadline|timestamp|datetime|when|erstellt|geandert|beginn|ende|cree|debut|echeance|creado|inicio|utworzono|termin)$/,
  quantity:
    /^(amount|total|sum|balance|price|cost|value|count|qty|quantity|units|per|births|days|mileage|betrag|summe|anzahl|montant|importe|kwota)$/,
  birth: /^(born|dob|geboren|geb|naissance|nacimiento|nascita|.*birth.*|geburts.*|geboorte.*|urodz.*)$/,
  code: /^(.*code|id|no|nr|num|number|ref|reference|sort|sku|part|version|blz|kod|numer|numero|.*nummer)$/,
  seconds: /^(secs?|seconds?|sekunden|secondes|segundos|sekundy)$/,
};

/** Whether numbers under this heading are likely to stand for days. */
export function namesDays(heading: string): boolean {
  const isOther = hintsAt(heading, "quantity") || hintsAt(heading, "code");
  return (hintsAt(heading, "date") || hintsAt(heading, "event")) && !isOther;
}

export function hintsAt(heading: string, what: keyof typeof HINTS): boolean {
  return foldedWords(heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")).some((word) => HINTS[what].test(word));
}
