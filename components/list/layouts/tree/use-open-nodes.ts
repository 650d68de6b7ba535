import { useEffect, useState } from "react";
import type { Tree } from "./tree-context";

/** Which records are open. Each tab remembers that, so that coming back from a record finds the tree as it was. */
export function useOpenNodes(modelKey: string): Pick<Tree, "isOpen" | "setOpen"> {
  const storageKey = `fieldhouse.tree.${modelKey}`;
  // The server draws no rows, so it need not agree.
  const [ids, setIds] = useState<string[]>(() =>
    typeof window === "undefined" ? [] : JSON.parse(sessionStorage.getItem(storageKey) ?? "[]"),
  );
  useEffect(() => sessionStorage.setItem(storageKey, JSON.stringify(ids)), [storageKey, ids]);
  return {
    isOpen: (id) => ids.includes(id),
    setOpen: (id, isOpen) =>
      setIds((old) => [...old.filter((other) => other !== id), ...(isOpen ? [id] : [])]),
  };
}
