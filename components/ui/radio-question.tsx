"use client";

import { type ReactNode, useId } from "react";
import { Notice } from "./notice";

export function RadioQuestion({
  question,
  answers,
}: {
  question: string;
  answers: { label: string; isChosen: boolean; onChoose(): void }[];
}): ReactNode {
  const group = useId();
  return (
    <Notice tone="info">
      <fieldset>
        <legend className="font-medium">{question}</legend>
        <div className="flex flex-wrap gap-x-6">
          {answers.map(({ label, isChosen, onChoose }, index) => (
            <label key={index} className="flex min-h-7 cursor-pointer items-center gap-2">
              <input
                type="radio"
                name={group}
                className="size-4 shrink-0 accent-accent-solid"
                checked={isChosen}
                onChange={onChoose}
              />
              {label}
            </label>
          ))}
        </div>
      </fieldset>
    </Notice>
  );
}
