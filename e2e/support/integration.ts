import createClient from "openapi-fetch";
import type { components, paths } from "./fieldhouse";

/** What an integrator would write. The test copies it to beside the types that it generates, checks it, and runs it. */
export async function placeOrder(baseUrl: string, key: string) {
  const client = createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${key}` } });
  const page = { params: { query: { limit: 1, sort: "name" } } };
  const customer = (await client.GET("/api/v1/models/customer/records", page)).data!.items[0]!;
  const coffee = (await client.GET("/api/v1/models/coffee/records", page)).data!.items[0]!;

  const { data: order } = await client.POST("/api/v1/models/order/records", {
    body: {
      values: { customer: customer.id },
      children: { lines: { create: [{ values: { coffee, kilos: "2.5", price: 10 } }] } },
    },
  });
  const params = { path: { id: order!.id } };
  const one = "/api/v1/models/order/records/{id}";
  const { data: paid } = await client.PATCH(one, { params, body: { values: { status: "paid" } } });
  const total: string | null | undefined = paid!.values.total;
  // @ts-expect-error It cannot be written.
  const computed: components["schemas"]["order.ChangedValues"] = { total };
  const refusals = [
    // @ts-expect-error There is no such option.
    await client.PATCH(one, { params, body: { values: { status: "lost" } } }),
    await client.PATCH(one, { params, body: { values: computed } }),
    // @ts-expect-error An order needs a customer.
    await client.POST("/api/v1/models/order/records", { body: { values: {} } }),
  ];
  const { response } = await client.DELETE(one, { params });
  await client.DELETE("/api/v1/trash/{model}/{id}", { params: { path: { model: "order", id: order!.id } } });
  return {
    total,
    status: paid!.values.status,
    isTheirs: paid!.values.customer?.title === customer.title,
    refusals: refusals.map(({ error }) => error?.errors[0]?.code),
    deleted: response.status,
  };
}
