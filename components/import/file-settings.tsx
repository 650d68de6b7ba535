"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { limits } from "@/lib/limits";
import type { ProblemCode, WordedProblem } from "@/lib/problems";
import type { ImportPreview } from "@/lib/transfer/import/preview";
import { Input, Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { type Choices, type Choosing, NOTHING_CHOSEN } from "./choices";

const ENCODINGS = {
  unicode: ["utf-8", "utf-16le", "utf-16be"],
  western: ["windows-1252", "iso-8859-15", "macintosh", "cp850"],
  central: ["windows-1250", "iso-8859-2", "cp852"],
  cyrillic: ["windows-1251", "koi8-r"],
  turkish: ["windows-1254"],
  baltic: ["windows-1257"],
  greek: ["windows-1253"],
  arabic: ["windows-1256"],
  hebrew: ["windows-1255"],
  eastAsian: ["shift_jis", "euc-jp", "euc-kr", "gb18030", "big5"],
};

const HEADING_ROWS = Array.from({ length: 200 }, (_, index) => index + 1);

/** Refusals that another heading row or encoding may put right. */
const FIXABLE_BY_SETTINGS: ProblemCode[] = ["mixed_encodings", "row_too_long", "broken_quotes"];

function Setting({
  label,
  help,
  value,
  onPick,
  children,
}: {
  label: string;
  help?: string;
  value?: string;
  onPick(value: string): void;
  children: ReactNode;
}): ReactNode {
  const t = useTranslations("importing");
  return (
    <Labelled label={label} help={help}>
      {(control) => (
        <Select {...control} value={value ?? ""} onChange={({ target }) => onPick(target.value)}>
          {value === undefined && <option value="">{t("automatic")}</option>}
          {children}
        </Select>
      )}
    </Labelled>
  );
}

export function FileSettings({
  isNew,
  preview,
  refusal,
  choices,
  onChange,
}: Choosing & { isNew: boolean; preview?: ImportPreview; refusal: WordedProblem[] }): ReactNode {
  const t = useTranslations("importing");
  if (!preview && !refusal.some(({ code }) => FIXABLE_BY_SETTINGS.includes(code))) return null;
  const { sheets = [], format = "csv" } = preview ?? {};
  const sheet = choices.sheet ?? preview?.sheet;
  const encoding = choices.encoding ?? preview?.encoding;
  const { headerRows = [] } = preview ?? {};
  const found =
    headerRows.length > 1 ? `${headerRows[0]}-${headerRows.at(-1)}` : preview?.headerRow.toString();
  const header = choices.header ?? found;
  const startOver = (change: Partial<Choices>): void =>
    onChange({ ...choices, ...NOTHING_CHOSEN, ...change });
  return (
    <div className="grid grid-cols-2 gap-3 sm:grid-cols-[repeat(auto-fill,13rem)]">
      {isNew && (
        <Labelled label={t("name")} required className="max-sm:col-span-2">
          {(control) => (
            <Input
              {...control}
              maxLength={limits.labelLength}
              value={choices.name}
              onChange={({ target }) => onChange({ ...choices, name: target.value })}
            />
          )}
        </Labelled>
      )}
      {sheets.length > 1 && (
        <Setting
          label={t("sheet")}
          help={t("unreadSheets", { names: sheets.filter((name) => name !== sheet).join(", ") })}
          value={sheet}
          onPick={(picked) => startOver({ sheet: picked, header: undefined })}
        >
          {sheets.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </Setting>
      )}
      {format !== "jsonl" && (
        <Setting label={t("headings")} value={header} onPick={(picked) => startOver({ header: picked })}>
          <option value={0}>{t("noHeadings")}</option>
          {header?.includes("-") && <option value={header}>{t("inRows", { rows: header })}</option>}
          {HEADING_ROWS.map((row) => (
            <option key={row} value={row}>
              {t("inRow", { row })}
            </option>
          ))}
        </Setting>
      )}
      {format !== "xlsx" && (
        <Setting
          label={t("encoding")}
          value={encoding}
          onPick={(picked) => onChange({ ...choices, encoding: picked })}
        >
          {encoding && !Object.values(ENCODINGS).flat().includes(encoding) && <option>{encoding}</option>}
          {Object.entries(ENCODINGS).map(([group, names]) => (
            <optgroup key={group} label={t(`scripts.${group as keyof typeof ENCODINGS}`)}>
              {names.map((name) => (
                <option key={name} value={name}>
                  {name.toUpperCase()}
                </option>
              ))}
            </optgroup>
          ))}
        </Setting>
      )}
    </div>
  );
}
