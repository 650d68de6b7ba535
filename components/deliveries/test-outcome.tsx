import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { TestResult } from "@/lib/messages/deliveries/send-test";
import { Notice } from "../ui/notice";

/** `children` say what it means if the test arrived. */
export function TestOutcome({ result, children }: { result: TestResult; children: string }): ReactNode {
  if (!result.delivered) return <Notice>{result.error}</Notice>;
  return (
    <p role="status" className="flex gap-2 rounded-md bg-panel p-3 wrap-anywhere">
      <CircleCheck className="mt-px text-accent" />
      {children}
    </p>
  );
}
