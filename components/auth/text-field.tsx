"use client";

import { type ComponentProps, type ReactNode, useEffect, useRef } from "react";
import type { WordedProblem } from "@/lib/problems";
import { Problems } from "../problems";
import { Input } from "../ui/controls";
import { Labelled } from "../ui/labelled";

interface TextFieldProps extends ComponentProps<"input"> {
  name: string;
  label: string;
  help?: ReactNode;
  /** It shows the one whose path is its name. */
  problems?: WordedProblem[];
}

/** After a refusal, the first invalid input gets the focus. */
export function TextField({ label, help, problems, ...input }: TextFieldProps): ReactNode {
  const field = useRef<HTMLDivElement>(null);
  const problem = problems?.find(({ path }) => path === input.name);
  useEffect(() => {
    if (problem) field.current?.closest("form")?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [problem]);
  return (
    <div ref={field} className="min-w-0">
      <Labelled label={label} help={problem?.code !== "bad_password" && help} error={problem?.message}>
        {(control) => <Input {...control} {...input} />}
      </Labelled>
    </div>
  );
}

/** The problems that none of the named fields shows. */
export function OtherProblems({
  problems,
  shown,
}: {
  problems: WordedProblem[];
  shown: string[];
}): ReactNode {
  return <Problems problems={problems.filter(({ path }) => !shown.includes(path))} />;
}
