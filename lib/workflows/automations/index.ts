import { type Actor, requireAdministrator } from "../../access/actor";
import { OperationAutomator } from "./automator";
import { beforeSave } from "../../extensions/before-save";
import { runNestedAction } from "../actions/nested";

/**
 * The same actor, whose writes set off automations and run hooks. On a site that has any, a write without this is an error. With
 * `false`, which only an administrator may ask for, they fire no automation.
 */
export function withAutomations<Writer extends Actor>(actor: Writer, areOn?: boolean): Writer {
  if (areOn === false) requireAdministrator(actor);
  else if (actor.automate) return actor;
  return {
    ...actor,
    automate: () => new OperationAutomator(areOn === false),
    code: { beforeSave, runAction: runNestedAction },
  };
}
