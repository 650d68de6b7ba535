"use client";

import clsx from "clsx";
import { type DragEvent, type ReactNode, useRef, useState } from "react";
import { Button, type Variant } from "../ui/button";

interface ChooserProps {
  onFile(file: File): void;
  children: ReactNode;
}

/** It accepts any file, because the format is detected from the contents and file names are often wrong. */
export function FileButton({ variant, onFile, children }: ChooserProps & { variant?: Variant }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button variant={variant} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) onFile(file);
          // Choosing the same file again, after correcting it, must count as a change.
          target.value = "";
        }}
      />
    </>
  );
}

export function DropArea({ onFile, children }: ChooserProps): ReactNode {
  const [isOver, setOver] = useState(false);
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(true);
  };
  const drop = (event: DragEvent): void => {
    const [file] = event.dataTransfer.files;
    setOver(false);
    if (!file) return;
    event.preventDefault();
    onFile(file);
  };
  return (
    <div
      onDragOver={hover}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
      className={clsx("flex min-h-0 flex-1 flex-col", isOver && "bg-accent-soft")}
    >
      {children}
    </div>
  );
}
