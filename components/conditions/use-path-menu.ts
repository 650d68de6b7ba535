import { CircleUser, type LucideIcon } from "lucide-react";
import { useTranslations } from "next-intl";
import { limits } from "@/lib/limits";
import type { FieldView } from "@/lib/records/describe/field-view";
import { fieldUi } from "../fields";
import { endOf, type Path } from "./condition";
import type { Entry, Section } from "./menu";
import { isSet, namesAfter, type Scope, variablesOf } from "./scope";
import { useWords } from "./use-words";
import { writePath } from "./write-condition";

export interface PathMenu {
  accepts(path: Path): boolean;
  onPick(path: Path): void;
  /** The fields of the record being edited and of the user come first, rather than each in a menu of its own. */
  leadsWithVariables?: boolean;
  /** A path may go on from many records, as in Books → Readers. */
  followsSets?: boolean;
}

/** A submenu is offered only if something acceptable lies within this many more references. */
const LOOKAHEAD = 2;

export function iconOf(path: Path): LucideIcon {
  const { key, valueType } = endOf(path);
  return key === "$user" ? CircleUser : fieldUi[valueType].icon;
}

const extended = (before: FieldView[], step: FieldView): Path => [...before, step] as FieldView[] as Path;

const isSystem = ({ key }: FieldView): boolean => key.startsWith("_");

const isOld = ({ key }: FieldView): boolean => key === "$old";

/** Gives the menu of the fields that a scope can reach, without those that lead to nothing acceptable. */
export function usePathMenu(scope: Scope): (menu: PathMenu) => Section[] {
  const t = useTranslations("conditions");
  const words = useWords();

  return ({ accepts, onPick, leadsWithVariables, followsSets }) => {
    const canFollow = (path: Path): boolean =>
      path.length < limits.formulaHops &&
      (endOf(path).valueType === "reference" || (followsSets === true && isSet(endOf(path))));
    const leadsToFit = (path: Path, lookahead = LOOKAHEAD): boolean => {
      if (lookahead === 0 || !canFollow(path)) return false;
      const { fields, related } = namesAfter(scope, endOf(path));
      return [...fields, ...related].some(
        (step) => accepts([...path, step]) || leadsToFit([...path, step], lookahead - 1),
      );
    };
    const entryFor = (path: Path): Entry => ({
      id: writePath(path),
      label: words.step(endOf(path)),
      inFull: words.path(path),
      icon: iconOf(path),
    });
    const picks = (before: FieldView[], steps: FieldView[]): Entry[] =>
      steps
        .map((step) => extended(before, step))
        .filter(accepts)
        .map((path) => ({ ...entryFor(path), pick: () => onPick(path) }));
    const ways = (before: FieldView[], steps: FieldView[]): Entry[] =>
      steps
        .map((step) => extended(before, step))
        .filter((path) => leadsToFit(path))
        .map((path) => ({ ...entryFor(path), id: `${writePath(path)}.`, menu: () => sectionsAfter(path) }));

    function sectionsAfter(before: FieldView[], variables: FieldView[] = []): Section[] {
      const { fields, related, system } = namesAfter(scope, before.at(-1));
      const self = before.length === 0 ? scope.vocabulary(scope.subject)?.self : undefined;
      // Nobody needs to ask who created the user who created a record.
      const stamps = before.some(isSystem) ? [] : system;
      const ownStamps = before.length === 0 ? stamps : [];
      return [
        { items: picks(before, fields) },
        { title: t("through"), items: ways(before, [...variables, ...fields, ...related, ...ownStamps]) },
        { title: t("related"), items: picks(before, related) },
        { title: t("more"), items: picks(before, [...(self ? [self] : []), ...stamps, ...variables]) },
      ];
    }

    const variables = variablesOf(scope);
    if (!leadsWithVariables) return sectionsAfter([], variables);
    const sectionOf = (starts: FieldView[]): Section => ({
      items: starts
        .flatMap((start) => {
          const { fields } = namesAfter(scope, start);
          return [...picks([], [start]), ...picks([start], fields), ...ways([start], fields)];
        })
        .map((entry) => ({ ...entry, label: entry.inFull ?? entry.label })),
    });
    // `$old` repeats every name of the record, and today's value is the one that is mostly meant.
    const [leading, old] = [variables.filter((start) => !isOld(start)), variables.filter(isOld)];
    return [sectionOf(leading), ...sectionsAfter([]), sectionOf(old)];
  };
}
