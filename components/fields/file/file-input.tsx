"use client";

import clsx from "clsx";
import { Upload, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type DragEvent, type ReactNode, useState } from "react";
import { acceptedPatterns, formatSize } from "@/lib/fields/file";
import { useViewerLocale } from "../../locale";
import { IconButton } from "../../ui/button";
import { Progress } from "../../ui/progress";
import type { InputProps } from "../field-ui";
import { FileLine } from "./file-line";
import { type FilesDraft, useUploads } from "./use-uploads";

export default function FileInput(props: InputProps<FilesDraft>): ReactNode {
  const { field, value, control } = props;
  const t = useTranslations("files");
  const locale = useViewerLocale();
  const { underWay, errors, add, remove } = useUploads(props);
  const [isOver, setOver] = useState(false);
  const { multiple = false, maxBytes } = field.settings;
  const accept = acceptedPatterns(field.settings).join(", ");
  const limits = [accept, maxBytes && t("upTo", { size: formatSize(maxBytes, locale) })]
    .filter(Boolean)
    .join(" · ");

  const drag = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop" && !control.disabled) add([...event.dataTransfer.files]);
  };
  return (
    <div onDragOver={drag} onDragLeave={drag} onDrop={drag} className="flex min-w-48 flex-col gap-1.5">
      {value.files.length + underWay.length > 0 && (
        <ul className="divide-y rounded-md border">
          {value.files.map((file) => (
            <li key={file.id} className="flex items-center gap-2 p-1.5">
              <FileLine file={file} />
              <IconButton icon={X} label={t("remove", { name: file.name })} onClick={() => remove(file)} />
            </li>
          ))}
          {underWay.map(({ key, name, progress, stop }) => (
            <li key={key} className="flex items-center gap-2 p-1.5 ps-2.5">
              <div className="min-w-0 flex-1">
                <p dir="auto" className="truncate">
                  {name}
                </p>
                <Progress label={t("uploading", { name })} value={progress} locale={locale.tag} />
              </div>
              <IconButton icon={X} label={t("cancel", { name })} onClick={() => stop.abort()} />
            </li>
          ))}
        </ul>
      )}
      <div
        className={clsx(
          "relative flex min-h-10 flex-wrap items-center gap-x-1.5 rounded-md border border-dashed px-2.5 py-1.5 text-muted",
          "outline-accent hover:bg-hover has-focus-visible:outline-2 has-aria-invalid:border-danger",
          isOver ? "border-accent bg-accent-soft" : "border-edge",
        )}
      >
        <Upload />
        <span className="font-medium text-ink">
          {!multiple && value.files.length > 0 ? t("replace") : t("choose", { multiple: String(multiple) })}
        </span>
        <span>{t("orDrop")}</span>
        <span suppressHydrationWarning className="ms-auto text-xs">
          {limits}
        </span>
        <input
          {...control}
          // A file input does not support `aria-required`. The label shows that the field is required.
          aria-required={undefined}
          type="file"
          accept={accept || undefined}
          multiple={multiple}
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onChange={({ target }) => {
            add([...(target.files ?? [])]);
            // Reset the input, so that the same file can be chosen twice in a row.
            target.value = "";
          }}
        />
      </div>
      {errors.map((complaint, index) => (
        <p key={index} role="alert" className="text-xs wrap-anywhere text-danger">
          {complaint}
        </p>
      ))}
    </div>
  );
}
