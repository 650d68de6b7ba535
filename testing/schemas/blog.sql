-- The tables of blog.prisma, in the form that Prisma's migrations give them. "Vote" lacks its foreign key and its default.
CREATE TYPE "Stage" AS ENUM ('rev', 'pub');
CREATE TABLE "_prisma_migrations" ("id" VARCHAR(36) PRIMARY KEY, "checksum" VARCHAR(64) NOT NULL);
CREATE TABLE "User" (
  "id" TEXT PRIMARY KEY, "name" TEXT, "email" TEXT NOT NULL UNIQUE, "pw_col" TEXT,
  "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP, "updatedAt" TIMESTAMP(3) NOT NULL
);
CREATE TABLE "Account" (
  "id" TEXT PRIMARY KEY, "userId" TEXT NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE,
  "provider" TEXT NOT NULL, "access_token" TEXT, "token_type" TEXT
);
CREATE TABLE "Session" (
  "id" TEXT PRIMARY KEY, "sessionToken" TEXT NOT NULL UNIQUE,
  "userId" TEXT NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE, "expires" TIMESTAMP(3) NOT NULL
);
CREATE TABLE "VerificationToken" ("identifier" TEXT NOT NULL, "token" TEXT NOT NULL, "expires" TIMESTAMP(3) NOT NULL, UNIQUE ("identifier", "token"));
CREATE TABLE "tbl_art" (
  "id" UUID PRIMARY KEY, "hl" TEXT NOT NULL, "stage" "Stage" NOT NULL DEFAULT 'rev', "touched" TIMESTAMP(3) NOT NULL,
  "usr" TEXT NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "Topic" ("id" TEXT PRIMARY KEY, "ref" TEXT NOT NULL UNIQUE, "name" TEXT NOT NULL);
CREATE TABLE "Vote" ("id" SERIAL PRIMARY KEY, "stars" INTEGER NOT NULL, "articleId" UUID NOT NULL);
CREATE TABLE "_ArticleToTopic" (
  "A" UUID NOT NULL REFERENCES "tbl_art" ON DELETE CASCADE, "B" TEXT NOT NULL REFERENCES "Topic" ON DELETE CASCADE, UNIQUE ("A", "B")
);
CREATE TABLE "_Follows" (
  "A" TEXT NOT NULL REFERENCES "User" ON DELETE CASCADE, "B" TEXT NOT NULL REFERENCES "User" ON DELETE CASCADE, PRIMARY KEY ("A", "B")
);

INSERT INTO "User" VALUES ('seed', 'Ann Berg', 'ann@example.com', 'hush-password', '2026-01-01', '2026-01-01');
INSERT INTO "Account" VALUES ('seed', 'seed', 'forge', 'hush-access', 'bearer');
INSERT INTO "Session" VALUES ('seed', 'hush-session', 'seed', '2030-01-01');
INSERT INTO "VerificationToken" VALUES ('ann@example.com', 'hush-once', '2030-01-01');
