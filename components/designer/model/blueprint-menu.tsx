"use client";

import { Download, FileJson, Upload } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import { problemsOf, useApi } from "../../api";
import { PlanDialog } from "../../changes/plan-dialog";
import { Button } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { errorToast } from "../../ui/toast";

export function BlueprintMenu(): ReactNode {
  const t = useTranslations("designer.blueprint");
  const api = useApi();
  const chooser = useRef<HTMLInputElement>(null);
  const [chosen, setChosen] = useState<{ name: string; blueprint: unknown }>();
  const close = (): void => setChosen(undefined);

  const download = async (): Promise<void> => {
    // Only the server can say which records the ids in it mean.
    const blueprint = await api<object>("GET", "schema").catch((error: unknown) => {
      errorToast(problemsOf(error)[0]?.message ?? "");
    });
    if (!blueprint) return;
    const href = URL.createObjectURL(
      new Blob([`${stringifyJson(blueprint, 2)}\n`], { type: "application/json" }),
    );
    Object.assign(document.createElement("a"), { href, download: "blueprint.json" }).click();
    URL.revokeObjectURL(href);
  };
  const read = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    try {
      if (file) setChosen({ name: file.name, blueprint: parseJson(await file.text()) });
    } catch {
      errorToast(t("notJson", { name: file?.name ?? "" }));
    }
    // Choosing the same file again, after correcting it, must count as a change.
    input.value = "";
  };
  return (
    <>
      <Menu
        trigger={
          <Button icon={FileJson}>
            <span className="max-sm:sr-only">{t("title")}</span>
          </Button>
        }
      >
        <MenuItem icon={Download} onClick={download}>
          {t("download")}
        </MenuItem>
        <MenuItem icon={Upload} onClick={() => chooser.current?.click()}>
          {t("upload")}
        </MenuItem>
      </Menu>
      <input
        ref={chooser}
        hidden
        type="file"
        accept=".json,application/json"
        onChange={({ target }) => read(target)}
      />
      {chosen && (
        <PlanDialog
          title={t("applyTitle", { name: chosen.name })}
          request={{ blueprint: chosen.blueprint }}
          withPaths
          offersExact
          onApplied={close}
          onClose={close}
        />
      )}
    </>
  );
}
