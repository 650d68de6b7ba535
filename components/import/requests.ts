import { useTranslations } from "next-intl";
import { useCallback } from "react";
import { limits } from "@/lib/limits";
import { suggestKey } from "@/lib/models/keys";
import { ApiError, queryOf, useApi } from "../api";
import { useWording } from "../problems";
import { type Choices, type Destination } from "./choices";

export function importPath(
  into: Destination,
  { name, sheet, header, encoding, keepRows, skipRows, unclearRows, columns, match, keepNumbers }: Choices,
  timeZone: string,
): string {
  const said = Object.entries(columns)
    .map(([letter, choice]) => [letter, { ...choice, label: choice.label?.trim() || undefined }] as const)
    .filter(([, choice]) => Object.values(choice).some(Boolean));
  const rows = { header, keepRows: keepRows.join(), skipRows: skipRows.join(), unclearRows };
  const common = { ...rows, timeZone, sheet, encoding, columns: JSON.stringify(Object.fromEntries(said)) };
  return into.model
    ? `models/${into.model.key}/import?${queryOf({ ...common, match: match.join(), keepNumbers: keepNumbers ? "true" : undefined })}`
    : `import?${queryOf({ ...common, model: suggestKey(name, into.takenKeys, "model"), label: name.trim() })}`;
}

/** Names change nothing in how a file is read, so typing one does not send it again. */
export function previewPath(into: Destination, choices: Choices, timeZone: string): string {
  const columns = Object.fromEntries(
    Object.entries(choices.columns).map(([letter, choice]) => [letter, { ...choice, label: undefined }]),
  );
  return `${importPath(into, { ...choices, name: "", columns }, timeZone)}&preview=true`;
}

// A preview is answered at once all the same.
const HEADERS = { "content-type": "application/octet-stream", prefer: "respond-async" };

export function useSendFile(file: File): <Answer>(path: string, signal?: AbortSignal) => Promise<Answer> {
  const t = useTranslations("importing");
  const api = useApi();
  const word = useWording();
  return useCallback(
    async <Answer>(path: string, signal?: AbortSignal) => {
      if (file.size > limits.importBytes) {
        const code = "import_too_large";
        const message = word({ code, params: { megabytes: limits.importBytes / 2 ** 20 } });
        throw new ApiError(413, [{ path: "", code, message }]);
      }
      // A browser refuses to read a file that was modified after it was chosen, and reports a network error.
      await file
        .slice(0, 1)
        .arrayBuffer()
        .catch(() =>
          Promise.reject(new ApiError(0, [{ path: "", code: "internal", message: t("fileChanged") }])),
        );
      return api<Answer>("POST", path, file, signal, HEADERS);
    },
    [api, file, t, word],
  );
}
