import type { Page } from "@playwright/test";
import { model } from "../support/models";
import type { Site } from "../support/site";

/** The name of a button, a menu item or a checkbox to click, or anything else to do. */
export type Step = string | RegExp | ((page: Page) => Promise<void>);

export interface Screen {
  address: string;
  /** Words that prove it to be the screen that was meant, and no error page. */
  shows: string | RegExp;
  /** Its dialogs and menus, each as the steps that lead to it. */
  opens?: Step[][];
  isSignedOut?: boolean;
}

/** Gives the screens something to show, beside the roastery's records. */
export async function furnish(site: Site) {
  await site.api("POST", "examples/roastery");
  await site.api("POST", "schema/apply", {
    format: 1,
    roles: [{ key: "desk", label: "Order desk", grants: [{ model: "order", actions: ["read", "update"] }] }],
  });
  const { link } = await site.api("POST", "users/invite", {
    email: "bea@example.com",
    name: "Bea",
    roles: ["desk"],
  });
  await site.api("POST", "webhooks", { key: "accounting", url: "http://127.0.0.1/accounting" });
  const parent = { type: "reference", to: "farm", tree: true };
  await site.define(model("farm", { name: "text", parent, photo: "file" }));
  await site.create("farm", {
    name: "Finca Azul",
    parent: (await site.create("farm", { name: "Huila" })).id,
  });
  const leaver = await site.create("employee", { name: "Olga", team: "sales" });
  await site.api("DELETE", `models/employee/records/${leaver.id}`);
  const [order] = (await site.api("GET", "models/order/records?limit=1")).items;
  await site.update("order", order.id, { notes: "Ring twice." });
  await site.api("POST", `models/order/records/${order.id}/comments`, { text: "The bell is broken." });
  const remind = { key: "remind", steps: [{ notify: "$user", text: "Check the address of {{name}}." }] };
  await site.define({ key: "customer", actions: [remind] });
  await site.api("POST", `models/customer/records/${order.values.customer.id}/actions/remind`, {});
  const refused = await site.call(
    "POST",
    "models/employee/import?fileName=staff.csv",
    "name,team\nIda,moon",
    {
      prefer: "respond-async",
    },
  );
  return {
    importJob: refused.body.id as string,
    invitation: link as string,
    order: order.id as string,
    customer: order.values.customer.id as string,
  };
}

export type Furniture = Awaited<ReturnType<typeof furnish>>;

async function editCell(page: Page) {
  await page.getByRole("cell", { name: "Shipped" }).first().focus();
  await page.keyboard.press("e");
}

/** Every page of `app/`, by its route. Lists are kept short, since the check takes its time over each cell. */
export const TOUR: Record<string, (furniture: Furniture) => Screen[]> = {
  "/": () => [{ address: "/", shows: "Orders", opens: [["Go to…"], [/^User menu/]] }],
  "/[...unknown]": () => [{ address: "/nowhere", shows: "There is nothing here" }],
  "/m/[model]": ({ order }) => [
    {
      address: "/m/order?filter=total > 900",
      shows: "Payment due",
      opens: [
        ["Filter"],
        ["Layout"],
        ["Columns"],
        ["Export"],
        ["As of"],
        ["Keyboard shortcuts"],
        ["Paste"],
        [editCell],
        ["Select this page", "Edit"],
        ["Delete"],
      ],
    },
    {
      address: "/m/order?view=revenue&search=lantern",
      shows: "Revenue by week",
      opens: [["View"], ["Pin to Home"]],
    },
    {
      address: `/m/order?limit=3&open=${order}`,
      shows: "Delivery and payment",
      opens: [["History and comments"]],
    },
    {
      address: "/m/order?search=lantern&chart=pivot,placed_on,year,sum:total,split=status,compare=year",
      shows: "Year before",
      opens: [["Export the pivot"]],
    },
    { address: "/m/farm?layout=tree:parent", shows: "Huila" },
    { address: "/m/farm?layout=gallery:photo", shows: "Huila" },
    { address: "/m/order?layout=board:status&filter=total > 900", shows: "Shipped" },
    { address: "/m/order?layout=table:status&filter=total > 900", shows: "Shipped" },
    { address: "/m/order?layout=calendar:placed_on,due_on", shows: "Agenda", opens: [[/ more, /]] },
    { address: "/m/order?layout=calendar:placed_on&zoom=agenda&search=lantern", shows: "Agenda" },
    { address: "/m/order?layout=timeline:placed_on,due_on,status&search=lantern", shows: "Shipped" },
    { address: "/m/order?filter=totl > 1", shows: "Did you mean" },
  ],
  "/m/[model]/new": () => [{ address: "/m/coffee/new", shows: "New record" }],
  "/m/[model]/[id]": ({ order, customer }) => [
    {
      address: `/m/order/${order}`,
      shows: "Delivery and payment",
      opens: [["More actions", "Delete…"]],
    },
    { address: `/m/customer/${customer}?asOf=${new Date().toISOString()}`, shows: "As it was" },
    { address: `/m/customer/${customer}`, shows: "Favourite coffees", opens: [["More actions"]] },
  ],
  "/duplicates/[model]": () => [
    { address: "/duplicates/employee?by=team", shows: "groups", opens: [[/^Compare by/], [/^Merge…/]] },
  ],
  "/inbox": () => [{ address: "/inbox", shows: "Check the address" }],
  "/trash": () => [{ address: "/trash", shows: "Olga" }],
  "/import": () => [{ address: "/import", shows: "Drop a file here" }],
  "/import/[model]": () => [{ address: "/import/coffee", shows: "Drop a file here" }],
  "/download": () => [
    { address: "/download?link=/api/v1/files/1&status=404", shows: "You cannot open this file" },
  ],
  "/examples": () => [{ address: "/examples", shows: /roastery/i }],
  "/reference/[[...part]]": () => [
    { address: "/reference", shows: "Generate a client" },
    { address: "/reference/employee", shows: "Create a record" },
  ],
  "/account": () => [
    { address: "/account", shows: "Open sessions", opens: [["Change password"], ["New key"]] },
  ],
  "/settings": () => [{ address: "/settings", shows: "Roast batch", opens: [["New model"]] }],
  // The address above leads here.
  "/settings/models": () => [],
  "/settings/models/[model]": () => [
    {
      address: "/settings/models/batch",
      shows: "Form preview",
      opens: [["Add field"], [/^Weight loss [a-z]/], ["Add rule", "Check"], ["Add lock"]],
    },
  ],
  "/settings/models/[model]/form": () => [
    { address: "/settings/models/order/form", shows: "Sections", opens: [["Add section"]] },
  ],
  "/settings/models/[model]/list": () => [
    { address: "/settings/models/employee/list", shows: "List preview" },
  ],
  "/settings/models/[model]/workflow": () => [
    { address: "/settings/models/employee/workflow", shows: "No actions yet", opens: [["Add an approval"]] },
  ],
  "/settings/models/[model]/automations": () => [
    {
      address: "/settings/models/employee/automations",
      shows: "No automations yet",
      opens: [["Remind before a date"]],
    },
  ],
  "/settings/models/[model]/documents": () => [
    { address: "/settings/models/batch/documents", shows: "No documents yet" },
  ],
  "/settings/models/[model]/relations": () => [
    { address: "/settings/models/batch/relations", shows: "Coffee" },
  ],
  "/settings/labels": () => [{ address: "/settings/labels", shows: "Labels", opens: [["Add a language"]] }],
  "/settings/tables": () => [{ address: "/settings/tables", shows: "No tables to adopt" }],
  "/settings/users": () => [{ address: "/settings/users", shows: "bea@example.com", opens: [["Add user"]] }],
  "/settings/roles": () => [{ address: "/settings/roles", shows: "Order desk" }],
  "/settings/roles/[role]": () => [
    {
      address: "/settings/roles/desk",
      shows: "Order desk",
      opens: [["Home page"], ["Limit records and fields: Orders"]],
    },
  ],
  "/settings/changes": () => [
    { address: "/settings/changes", shows: "Order desk", opens: [["Undo change 2"]] },
  ],
  "/settings/site": () => [{ address: "/settings/site", shows: "Time zone of the site" }],
  "/settings/runs": () => [{ address: "/settings/runs?state=failed", shows: "No failures" }],
  "/settings/jobs": () => [{ address: "/settings/jobs", shows: "staff.csv" }],
  "/settings/jobs/[id]": ({ importJob }) => [
    { address: `/settings/jobs/${importJob}`, shows: "Nothing was imported" },
  ],
  "/settings/mail": () => [{ address: "/settings/mail", shows: "no mail server" }],
  "/settings/webhooks": () => [
    {
      address: "/settings/webhooks",
      shows: "accounting",
      opens: [["Add webhook"], ["Actions for accounting", "Make a new secret"]],
    },
  ],
  "/settings/deliveries": () => [{ address: "/settings/deliveries", shows: "Deliveries" }],
  "/forgot-password": () => [{ address: "/forgot-password", shows: "sends no mail", isSignedOut: true }],
  "/settings/indexes": () => [{ address: "/settings/indexes", shows: "Indexes" }],
  "/settings/system": () => [{ address: "/settings/system", shows: "Back up every night" }],
  "/login": () => [{ address: "/login", shows: "Sign in to Fieldhouse", isSignedOut: true }],
  "/set-password": ({ invitation }) => [{ address: invitation, shows: "At least 8", isSignedOut: true }],
  // Only a site with no administrator has it, so the journey from an empty site checks it.
  "/setup": () => [],
};
