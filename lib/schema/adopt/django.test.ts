import { expect, test } from "vitest";
import { hasDjango, migrateDjango } from "../../../testing/django";
import { create, remove, update, useSite } from "../../../testing/site";
import { adopt } from "../../../testing/tables";
import type { Values } from "../../records/record";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

/** By table: what is typed into a new row, and an edit of it. `#table` is the id of that table's new row. */
const ROWS: Record<string, [added: Values, edited: Values]> = {
  auth_user: [{ username: "ann" }, { first_name: "Ann" }],
  auth_group: [{ name: "Clerks" }, { name: "Buyers" }],
  django_content_type: [{ app_label: "shop", model: "gift" }, { model: "voucher" }],
  django_site: [{ domain: "shop.example", name: "Shop" }, { name: "The shop" }],
  auth_permission: [
    { name: "Can wrap", codename: "wrap", content_type_id: "#django_content_type" },
    { codename: "tie" },
  ],
  auth_user_groups: [{ user_id: "#auth_user", group_id: "#auth_group" }, { group_id: "#auth_group" }],
  auth_user_user_permissions: [
    { user_id: "#auth_user", permission_id: "#auth_permission" },
    { permission_id: 1 },
  ],
  auth_group_permissions: [
    { group_id: "#auth_group", permission_id: "#auth_permission" },
    { permission_id: 2 },
  ],
  django_admin_log: [{ user_id: "#auth_user", action_flag: 1 }, { object_repr: "Tea" }],
  shop_tag: [{ name: "green" }, { name: "black" }],
  shop_product: [{ name: "Tea", ages: "[3,9]" }, { sizes: [1, 2] }],
  shop_product_tags: [{ product_id: "#shop_product", tag_id: "#shop_tag" }, { tag_id: "#shop_tag" }],
  shop_review: [
    { product_id: "#shop_product", author_id: "#auth_user", address: "::1" },
    { address: "192.0.2.7" },
  ],
};

test.skipIf(!hasDjango)(
  "a row of each table is added, edited and deleted with no id or stamp typed, and Django reads it",
  async () => {
    const readByDjango = await migrateDjango();
    const before = await readByDjango();
    const { models } = await adopt("public");
    const keys = new Map(models.map(({ key, table }) => [table.replace("public.", ""), key]));
    expect([...keys.keys()].sort()).toEqual(Object.keys(ROWS).sort());

    const ids = new Map<unknown, string>();
    const withIds = (values: Values): Values =>
      Object.fromEntries(Object.entries(values).map(([key, value]) => [key, ids.get(value) ?? value]));
    for (const [table, [added, edited]] of Object.entries(ROWS)) {
      const { id } = await create(String(keys.get(table)), withIds(added));
      ids.set(`#${table}`, id);
      await update(String(keys.get(table)), id, withIds(edited));
    }

    const rows = await readByDjango();
    const rowOf = (table: string) => rows[table]?.find(({ id }) => String(id) === ids.get(`#${table}`));
    for (const [table, [, edited]] of Object.entries(ROWS)) {
      for (const [key, value] of Object.entries(withIds(edited))) {
        expect(String(rowOf(table)?.[key]), `${table}.${key}`).toBe(String(value));
      }
    }
    expect(rowOf("auth_user")).toMatchObject({
      ...{ last_name: "", email: "", last_login: null, date_joined: expect.any(String) },
      ...{ is_active: true, is_staff: false, is_superuser: false, can_sign_in: false },
    });
    const product = rowOf("shop_product");
    expect(product).toMatchObject({ description: "", in_stock: false, extra: {}, ages: "[3, 10)" });
    expect(String(product?.updated_at) > String(product?.created_at)).toBe(true);

    for (const table of Object.keys(ROWS).reverse()) {
      await remove(String(keys.get(table)), String(ids.get(`#${table}`)));
    }
    expect(await readByDjango()).toEqual(before);
  },
);
