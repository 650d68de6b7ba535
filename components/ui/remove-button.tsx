import { Trash2 } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "./button";

/** For the `aside` of an `EditingDialog`. */
export function RemoveButton(props: ComponentProps<typeof Button>): ReactNode {
  return <Button variant="ghost" icon={Trash2} className="-ms-2" {...props} />;
}
