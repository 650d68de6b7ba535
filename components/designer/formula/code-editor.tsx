"use client";

import { acceptCompletion, autocompletion, completionStatus } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from "react";
import type { ControlProps } from "../../ui/labelled";
import { complete, type Vocabulary } from "./completions";

export interface EditorHandle {
  /** Puts a name where the cursor is, in place of what is selected. */
  insert(name: string): void;
}

interface CodeEditorProps {
  handle: Ref<EditorHandle>;
  value: string;
  control: ControlProps;
  vocabulary: Vocabulary | undefined;
  /** Where the mistake begins, if there is one. */
  faultAt: number | undefined;
  onChange(value: string): void;
}

const fromProps = new Compartment();

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", fontSize: "var(--text-xs)", lineHeight: "1.125rem" },
  ".cm-content": { padding: "6px 0", caretColor: "var(--color-ink)" },
  ".cm-line": { padding: "0" },
  ".cm-tooltip.cm-tooltip-autocomplete": {
    background: "var(--color-raised)",
    border: "1px solid var(--color-line)",
    borderRadius: "8px",
    padding: "4px",
    boxShadow: "var(--shadow-float)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "5px 8px", borderRadius: "4px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--color-selected)", color: "inherit" },
  ".cm-completionDetail": {
    fontFamily: "var(--font-sans)",
    fontStyle: "normal",
    color: "var(--color-muted)",
    marginInlineStart: "1em",
  },
});

function underline(value: string, position: number | undefined) {
  const from = Math.min(position ?? Infinity, value.length - 1);
  const length = /^[@$]?\w+/.exec(value.slice(from))?.[0].length ?? 1;
  const mark = Decoration.mark({ class: "text-danger underline decoration-wavy" });
  return EditorView.decorations.of(
    position === undefined || from < 0 ? Decoration.none : Decoration.set(mark.range(from, from + length)),
  );
}

function insert(view: EditorView, name: string): void {
  const { state } = view;
  const { from, to } = state.selection.main;
  const before = /[\w)"]/.test(state.sliceDoc(Math.max(from - 1, 0), from)) ? " " : "";
  const after = /\w/.test(state.sliceDoc(to, to + 1)) ? " " : "";
  view.dispatch(state.replaceSelection(before + name + after));
  view.focus();
}

export default function CodeEditor({
  handle,
  value,
  control,
  vocabulary,
  faultAt,
  onChange,
}: CodeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const report = useEffectEvent((typed: string) => typed !== value && onChange(typed));
  const suggest = useEffectEvent((context: Parameters<typeof complete>[0]) => complete(context, vocabulary));

  useImperativeHandle(handle, () => ({ insert: (name) => view.current && insert(view.current, name) }), []);

  useEffect(() => {
    const extensions = [
      history(),
      autocompletion({ override: [(context) => suggest(context)], icons: false }),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...defaultKeymap.filter(({ key }) => key !== "Escape"),
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      // Uses the document's nonce, because each later navigation gets a different one.
      EditorView.cspNonce.of(document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? ""),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && report(state.doc.toString())),
      // Escape closes the suggestions, and should not close the drawer around them too.
      EditorView.domEventObservers({
        keydown: (event, { state }) =>
          event.key === "Escape" && completionStatus(state) === "active" && event.stopPropagation(),
      }),
      fromProps.of([]),
      theme,
    ];
    const created = (view.current = new EditorView({
      parent: parent.current ?? undefined,
      state: EditorState.create({ extensions }),
    }));
    return () => created.destroy();
  }, []);

  const attributes = JSON.stringify(control);
  useEffect(() => {
    const { doc } = view.current?.state ?? {};
    const replacing = doc &&
      doc.toString() !== value && {
        changes: { from: 0, to: doc.length, insert: value },
        selection: { anchor: value.replaceAll("\r\n", "\n").length },
      };
    const named = Object.fromEntries(
      Object.entries(JSON.parse(attributes)).map(([name, text]) => [name, String(text)]),
    );
    view.current?.dispatch({
      ...replacing,
      effects: fromProps.reconfigure([EditorView.contentAttributes.of(named), underline(value, faultAt)]),
    });
  }, [value, attributes, faultAt]);

  return (
    <div
      ref={parent}
      dir="ltr"
      className="control outline-accent focus-within:border-accent focus-within:outline-1 has-aria-invalid:border-danger has-aria-invalid:outline-danger"
    />
  );
}
