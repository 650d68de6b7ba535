-- It has one row once somebody has set up nightly backups.
CREATE TABLE fieldhouse.backup_schedule (
  id boolean PRIMARY KEY DEFAULT true CHECK (id),
  enabled boolean NOT NULL,
  hour integer NOT NULL CHECK (hour BETWEEN 0 AND 23),
  keep integer NOT NULL CHECK (keep > 0),
  place text NOT NULL CHECK (place IN ('folder', 'bucket')),
  due_after timestamptz(3) NOT NULL
);

-- Only the database that stored an archive may delete it.
CREATE TABLE fieldhouse.backup (
  id text PRIMARY KEY CHECK (id ~ '^[0-9a-z-]+$'),
  kind text NOT NULL,
  place text,
  place_id text,
  stored_by text NOT NULL DEFAULT fieldhouse.location(),
  bytes double precision,
  digest text,
  missing_files integer NOT NULL DEFAULT 0,
  created_at timestamptz(3) NOT NULL DEFAULT now()
);
