-- As Prisma makes them: quoted names, ids that the application gives, and link tables of "A" and "B".
CREATE TYPE "Role" AS ENUM ('USER', 'ADMIN');
CREATE TABLE "User" (
  "id" text PRIMARY KEY, "email" text NOT NULL, "role" "Role" NOT NULL DEFAULT 'USER',
  "pastRoles" "Role"[] DEFAULT ARRAY[]::"Role"[], "createdAt" timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE UNIQUE INDEX "User_email_key" ON "User" ("email");
CREATE TABLE "Post" (
  "id" serial PRIMARY KEY, "title" varchar(255) NOT NULL, "price" decimal(65, 30), "cover" bytea,
  "authorId" text NOT NULL REFERENCES "User" ON DELETE CASCADE ON UPDATE CASCADE, "reviewerId" text REFERENCES "User" ON DELETE SET NULL
);
CREATE TABLE "Category" ("id" serial PRIMARY KEY, "name" text NOT NULL);
CREATE TABLE "_CategoryToPost" ("A" integer NOT NULL REFERENCES "Category" ON DELETE CASCADE, "B" integer NOT NULL REFERENCES "Post" ON DELETE CASCADE);
CREATE UNIQUE INDEX "_CategoryToPost_AB_unique" ON "_CategoryToPost" ("A", "B");
CREATE TABLE "_Friends" ("A" text NOT NULL REFERENCES "User" ON DELETE CASCADE, "B" text NOT NULL REFERENCES "User" ON DELETE CASCADE, PRIMARY KEY ("A", "B"));
CREATE TABLE "VerificationToken" ("identifier" text NOT NULL, "token" text NOT NULL, "expires" timestamp(3) NOT NULL, UNIQUE ("identifier", "token"));
CREATE TABLE "_prisma_migrations" ("id" varchar(36) PRIMARY KEY, "logs" text);
INSERT INTO "User" VALUES ('ck1', 'a@example.com', 'ADMIN', '{ADMIN,USER,ADMIN}'), ('ck2', 'b@example.com', DEFAULT, '{USER,NULL}');
INSERT INTO "Post" VALUES (DEFAULT, 'One', 1.5, '\x00ff', 'ck1', 'ck2'), (DEFAULT, 'Two', NULL, '', 'ck1', 'ck1');
INSERT INTO "Category" VALUES (DEFAULT, 'News');
INSERT INTO "_CategoryToPost" VALUES (1, 1);
INSERT INTO "_Friends" VALUES ('ck1', 'ck2');
INSERT INTO "VerificationToken" VALUES ('a,b', 't~1', now());
INSERT INTO "_prisma_migrations" VALUES ('m', NULL);
