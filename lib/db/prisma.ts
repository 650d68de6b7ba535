import * as generated from "./generated/client";

// Each bundle has a copy of Prisma, whose client takes only the SQL that it made. They all use the one loaded first.
const shared = globalThis as { fieldhousePrisma?: typeof generated };

export const { Prisma, PrismaClient } = (shared.fieldhousePrisma ??= generated);
