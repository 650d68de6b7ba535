import { useState } from "react";
import { sameJson } from "@/lib/json";

/** The same object for as long as its JSON is the same, though each refresh sends a new one. */
export function useSame<Value extends object>(value: Value): Value {
  const [kept, setKept] = useState(value);
  if (kept === value || sameJson(kept, value)) return kept;
  setKept(value);
  return value;
}
