import { Paperclip } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { invalid } from "@/lib/fields/field-type";
import { acceptedPatterns, type FileValue } from "@/lib/fields/file";
import { retryImport } from "../../ui/retry-import";
import type { CellProps, FieldUi } from "../field-ui";
import { FileLine } from "./file-line";
import { FilePicture, NoPicture } from "./file-picture";
import type { FilesDraft } from "./use-uploads";

type Files = FileValue | FileValue[];

const MAX_IN_CELL = 4;

/** A single file is shown with its name, and several as thumbnails only. */
function FileCell({ value }: CellProps<Files>): ReactNode {
  const t = useTranslations("files");
  const files = [value].flat();
  return (
    <span className="flex items-center gap-1">
      {files.slice(0, MAX_IN_CELL).map((file) => (
        <a
          key={file.id}
          href={file.url}
          target="_blank"
          rel="noreferrer"
          title={file.name}
          className="link flex min-w-0 items-center gap-2"
        >
          <FilePicture file={file} className="size-6" />
          <span dir="auto" className={files.length > 1 ? "sr-only" : "truncate"}>
            {file.name}
          </span>
        </a>
      ))}
      {files.length > MAX_IN_CELL && (
        <span className="text-xs text-muted">{t("more", { count: files.length - MAX_IN_CELL })}</span>
      )}
    </span>
  );
}

export const file: FieldUi<Files, FilesDraft> = {
  icon: Paperclip,
  Input: dynamic(() => retryImport(() => import("./file-input"))),
  Cell: FileCell,
  Detail: ({ value }) => (
    <span className="flex flex-col gap-1.5">
      {[value].flat().map((one) => (
        <FileLine key={one.id} file={one} />
      ))}
    </span>
  ),
  placeholder({ settings }) {
    const patterns = acceptedPatterns(settings);
    const isForPictures = patterns.length > 0 && patterns.every((pattern) => pattern.startsWith("image/"));
    return isForPictures ? <NoPicture className="size-6" /> : undefined;
  },
  filters: ["mentions"],
  holdsValue: true,
  draft: {
    from: (value) => ({ files: [value ?? []].flat(), isUploading: false }),
    toInput: ({ files, isUploading }) =>
      isUploading ? invalid("upload_under_way") : files.length > 0 ? files.map(({ id }) => id) : null,
  },
  pictureWidth: 32,
  linked: true,
  wide: true,
};
