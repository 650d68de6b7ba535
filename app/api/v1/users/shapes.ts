import { z } from "zod";
import { valuesSchema } from "@/lib/http/body";

export const invitationSchema = z.strictObject({
  email: z.string(),
  name: z.string(),
  roles: z.array(z.string()).default([]),
  values: valuesSchema,
});

export const newUserSchema = invitationSchema.extend({ password: z.string() });

export const userChangeSchema = z.strictObject({
  email: z.string().optional(),
  name: z.string().optional(),
  roles: z.array(z.string()).optional(),
  active: z.boolean().optional(),
  values: valuesSchema,
});
