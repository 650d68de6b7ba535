-- What the list of deliveries shows, so that it never reads a payload.
ALTER TABLE fieldhouse.delivery ADD COLUMN recipient text, ADD COLUMN subject text;

CREATE INDEX delivery_failed ON fieldhouse.delivery (id) WHERE state = 'failed';
