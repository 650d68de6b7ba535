import { Pilcrow } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { retryImport } from "../ui/retry-import";
import type { CellProps, FieldUi, InputProps } from "./field-ui";
import { longText, LongTextInput } from "./text";

const Markdown = dynamic(() => retryImport(() => import("react-markdown")), { loading: () => null });

/** The renderer escapes HTML and drops links that could run scripts. Images would send requests to other hosts. */
function Rendered({ value }: CellProps<string>): ReactNode {
  return (
    <div dir="auto" className="markdown whitespace-normal">
      <Markdown disallowedElements={["img"]}>{value}</Markdown>
    </div>
  );
}

function MarkdownInput(props: InputProps<string>): ReactNode {
  const t = useTranslations("inputs");
  const [showsResult, setShowsResult] = useState(false);
  return (
    <div className="space-y-1.5">
      <LongTextInput {...props} />
      {showsResult && props.value && (
        <div className="rounded-md border bg-panel p-3">
          <Rendered {...props} />
        </div>
      )}
      <button
        type="button"
        aria-expanded={showsResult}
        className="link min-h-6 text-xs"
        onClick={() => setShowsResult(!showsResult)}
      >
        {t(showsResult ? "hideFormatted" : "showFormatted")}
      </button>
    </div>
  );
}

function WithoutMarks({ value }: CellProps<string>): ReactNode {
  return value.replace(/^(#{1,6}|>|[-*]) +|\*\*|`/gm, "").replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1");
}

export const markdown: FieldUi<string> = {
  ...longText,
  icon: Pilcrow,
  Input: MarkdownInput,
  Cell: WithoutMarks,
  Detail: Rendered,
};
