-- Tells this site from others, such as in an exported file. A backup carries it along.
ALTER TABLE fieldhouse.site ADD COLUMN uuid text NOT NULL DEFAULT gen_random_uuid();
