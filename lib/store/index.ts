import { documents } from "./documents";
import type { Store } from "./store";

/** Every model is kept as documents. A second store is chosen here, and nowhere else. */
export const store: Store = documents;
