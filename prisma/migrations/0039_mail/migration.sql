-- What the list of deliveries shows, so that it never reads a payload.
ALTER TABLE fieldhouse.delivery ADD COLUMN recipient text, ADD COLUMN subject text;

CREATE INDEX delivery_failed ON fieldhouse.delivery (id) WHERE state = 'failed';

-- A write empties this before it commits, so no other transaction ever sees a row.
CREATE UNLOGGED TABLE fieldhouse.pending_step (
  operation uuid NOT NULL,
  step integer NOT NULL,
  record text COLLATE "C" NOT NULL,
  place bigserial,
  variables jsonb NOT NULL,
  PRIMARY KEY (operation, step, record)
);

CREATE INDEX pending_step_place ON fieldhouse.pending_step (operation, step, place);
