-- One row for each enabled `at` or `every` automation. One without an automation only waits for its timers to be cleared.
CREATE TABLE fieldhouse.schedule (
  id serial PRIMARY KEY,
  automation integer UNIQUE,
  trigger text NOT NULL CHECK (trigger IN ('at', 'every')),
  signature text NOT NULL,
  time_zone text NOT NULL,
  revision integer NOT NULL DEFAULT 1,
  since timestamptz(3) NOT NULL,
  scan_at timestamptz(3),
  scanned_at timestamptz(3) NOT NULL,
  cursor text,
  pages integer NOT NULL DEFAULT 0,
  muted_until timestamptz(3)
);

-- It has no foreign key, since a save would then wait for whoever is running the schedule.
CREATE TABLE fieldhouse.timer (
  schedule integer NOT NULL,
  record text COLLATE "C" NOT NULL,
  revision integer NOT NULL,
  value text,
  moment timestamptz(3),
  due_at timestamptz(3),
  spent text[] DEFAULT '{}',
  spent_moment timestamptz(3),
  PRIMARY KEY (schedule, record)
);

CREATE INDEX timer_due ON fieldhouse.timer (schedule, due_at) WHERE due_at IS NOT NULL;
