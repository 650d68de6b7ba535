import type { ReactNode } from "react";
import { type FileValue, formatSize } from "@/lib/fields/file";
import { useViewerLocale } from "../../locale";
import { FilePicture } from "./file-picture";

/** A file's picture, name and size. It opens beside the form, so that nothing typed is lost. */
export function FileLine({ file }: { file: FileValue }): ReactNode {
  const size = formatSize(file.size, useViewerLocale());
  return (
    <span className="flex min-w-0 flex-1 items-center gap-2.5">
      <FilePicture file={file} className="size-10" />
      <span className="flex min-w-0 flex-col items-start self-baseline">
        <a
          href={file.url}
          target="_blank"
          rel="noreferrer"
          dir="auto"
          className="link max-w-full truncate leading-6"
        >
          {file.name}
        </a>
        <span suppressHydrationWarning className="text-xs text-muted">
          {size}
        </span>
      </span>
    </span>
  );
}
