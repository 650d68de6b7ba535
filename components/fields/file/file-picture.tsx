"use client";

import clsx from "clsx";
import { FileIcon, ImageIcon } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { FileValue } from "@/lib/fields/file";

const FRAME = "grid shrink-0 place-items-center overflow-hidden rounded-sm bg-selected text-muted";

export const isPicture = ({ type }: FileValue): boolean =>
  /^image\/(png|jpeg|gif|webp|avif|svg\+xml)$/.test(type);

function pictureAddress(file: FileValue, isLarge?: boolean): string | undefined {
  // An SVG needs no thumbnail, and cannot run scripts inside an `<img>`.
  if (file.type === "image/svg+xml") return file.url;
  return isPicture(file) ? `${file.url}/thumbnail${isLarge ? "?size=large" : ""}` : undefined;
}

/** A file's thumbnail, or an icon if it has none. The caller provides the accessible name. */
export function FilePicture({
  file,
  isLarge,
  className,
}: {
  file: FileValue;
  isLarge?: boolean;
  className: string;
}): ReactNode {
  const [broken, setBroken] = useState<string>();
  const address = pictureAddress(file, isLarge);
  return (
    <span className={clsx(FRAME, className)}>
      {address && address !== broken ? (
        // eslint-disable-next-line @next/next/no-img-element -- It has its size already, and needs the viewer's cookie.
        <img
          src={address}
          alt=""
          loading="lazy"
          className="size-full min-h-0 object-cover"
          onError={() => setBroken(address)}
        />
      ) : (
        <FileIcon className="size-3.5" />
      )}
    </span>
  );
}

export function NoPicture({ className }: { className: string }): ReactNode {
  const t = useTranslations("files");
  return (
    <span role="img" aria-label={t("noPicture")} className={clsx(FRAME, className)}>
      <ImageIcon className="size-3.5 text-faint" />
    </span>
  );
}
