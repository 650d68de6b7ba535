import { useTranslations } from "next-intl";
import { ApiError, useApi } from "../api";
import type { Ticked } from "../list/controller/use-selection";

/** How long the browser has to start saving a file that is held in the page. */
const KEEP_MS = 60_000;

function save(href: string, name: string): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

export function saveFile(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  save(href, name);
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/** Downloads an export. A link streams to the disk, but only a request's body has room for ids. */
export function useDownloadExport(): (address: string, name: string, ticked?: Ticked) => Promise<void> {
  const t = useTranslations("common");
  const api = useApi();
  return async (address, name, ticked) => {
    // A download could not show a refusal.
    await api("POST", `${address}&dryRun=true`, ticked ?? {});
    if (!ticked?.ids && !ticked?.except.length) return save(address, name);
    const file = await fetch(address, { method: "POST", body: JSON.stringify(ticked) })
      .then((response) => (response.ok ? response.blob() : undefined))
      .catch(() => undefined);
    if (!file) throw new ApiError(0, [{ path: "", code: "internal", message: t("offline") }]);
    saveFile(file, name);
  };
}
