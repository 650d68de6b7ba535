import { z } from "zod";
import { valuesSchema } from "@/lib/http/body";
import { type ProductLanguage, productLanguages } from "@/lib/i18n/locale";

const accountSchema = z.strictObject({
  email: z.string(),
  name: z.string(),
  roles: z.array(z.string()).default([]),
  values: valuesSchema,
});

export const invitationSchema = accountSchema.extend({
  language: z.enum(Object.keys(productLanguages) as ProductLanguage[]).optional(),
});

export const newUserSchema = accountSchema.extend({ password: z.string() });

export const userChangeSchema = z.strictObject({
  email: z.string().optional(),
  name: z.string().optional(),
  roles: z.array(z.string()).optional(),
  active: z.boolean().optional(),
  values: valuesSchema,
});
