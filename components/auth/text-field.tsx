import type { ComponentProps, ReactNode } from "react";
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

export function TextField({ label, help, problems, ...input }: TextFieldProps): ReactNode {
  return (
    <Labelled label={label} help={help} error={problems?.find(({ path }) => path === input.name)?.message}>
      {(control) => <Input {...control} {...input} />}
    </Labelled>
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
