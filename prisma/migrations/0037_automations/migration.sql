-- An automation writes as an operation of its own, which names the one that set it off.
ALTER TABLE fieldhouse.action_run ADD COLUMN cause uuid;

-- The records that meet the condition of a `match` automation.
CREATE TABLE fieldhouse.automation_match (
  automation integer NOT NULL,
  record text COLLATE "C" NOT NULL,
  PRIMARY KEY (automation, record)
);

CREATE TABLE fieldhouse.automation_run (
  id bigserial PRIMARY KEY,
  model integer NOT NULL,
  automation integer NOT NULL,
  name text NOT NULL,
  trigger text NOT NULL,
  state text NOT NULL CHECK (state IN ('done', 'failed', 'retried')),
  count integer NOT NULL,
  records text[],
  error jsonb,
  at timestamptz(3) NOT NULL DEFAULT now()
);

CREATE INDEX automation_run_automation ON fieldhouse.automation_run (automation, id);
CREATE INDEX automation_run_state ON fieldhouse.automation_run (state, id);
CREATE INDEX automation_run_at ON fieldhouse.automation_run (at);

-- A write empties these two before it commits, so no other transaction ever sees a row.
CREATE UNLOGGED TABLE fieldhouse.pending_run (
  operation uuid NOT NULL,
  automation integer NOT NULL,
  record text COLLATE "C" NOT NULL,
  place bigserial,
  event text,
  depth integer NOT NULL,
  chain integer[],
  is_waiting boolean NOT NULL DEFAULT true,
  fired text,
  seen jsonb,
  PRIMARY KEY (operation, automation, record)
);

CREATE INDEX pending_run_place ON fieldhouse.pending_run (operation, automation, place);

CREATE UNLOGGED TABLE fieldhouse.pending_webhook (
  operation uuid NOT NULL,
  sender integer NOT NULL,
  record text COLLATE "C" NOT NULL,
  place bigserial,
  trigger text,
  PRIMARY KEY (operation, sender, record)
);

CREATE INDEX pending_webhook_place ON fieldhouse.pending_webhook (operation, sender, place);
