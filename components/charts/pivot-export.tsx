import { Download, FileSpreadsheet, FileText } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { limits } from "@/lib/limits";
import { ApiError, queryOf, useAcrossSignIn } from "../api";
import { saveFile } from "../bulk/use-download-export";
import { useViewerLocale } from "../locale";
import { refusalToast } from "../refusal-toast";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { type ChartSource, questionOf } from "./source";

const FORMATS = [
  { format: "csv", icon: FileText },
  { format: "xlsx", icon: FileSpreadsheet },
] as const;

export function PivotExport({ source }: { source: ChartSource }): ReactNode {
  const t = useTranslations();
  const { tag, fallbacks } = useViewerLocale();
  const acrossSignIn = useAcrossSignIn();
  const [isBusy, setBusy] = useState(false);
  const download = async (format: string): Promise<void> => {
    const query = queryOf({ ...questionOf(source), format, locale: tag, limit: String(limits.pageSize) });
    const response = await fetch(`/api/v1/models/${source.model}/pivot/export?${query}`, {
      headers: { "accept-language": fallbacks.join() },
    }).catch(() => undefined);
    if (response?.ok) return saveFile(await response.blob(), `${source.model}-pivot.${format}`);
    const problems = (await response?.json().catch(() => undefined))?.errors;
    throw new ApiError(
      response?.status ?? 0,
      problems ?? [{ path: "", code: "internal", message: t("common.offline") }],
    );
  };
  const start = (format: string): void => {
    setBusy(true);
    acrossSignIn(() => download(format))
      .catch(refusalToast)
      .finally(() => setBusy(false));
  };
  return (
    <Menu
      trigger={
        <Button variant="ghost" icon={Download} busy={isBusy} className="max-sm:w-8 max-sm:px-0">
          <span className="max-xl:sr-only">{t("charts.export")}</span>
        </Button>
      }
    >
      {FORMATS.map(({ format, icon }) => (
        <MenuItem key={format} icon={icon} onClick={() => start(format)}>
          {t(`exporting.${format}.name`)}
        </MenuItem>
      ))}
    </Menu>
  );
}
