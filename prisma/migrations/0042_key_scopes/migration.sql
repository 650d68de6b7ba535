ALTER TABLE fieldhouse.api_key ADD COLUMN scope text NOT NULL DEFAULT 'full';

ALTER TABLE fieldhouse.job ADD COLUMN api_key jsonb;

CREATE TABLE fieldhouse.key_write (
  id bigserial PRIMARY KEY,
  at timestamptz(3) NOT NULL,
  model integer NOT NULL,
  records text[],
  key_name text NOT NULL
);

CREATE INDEX key_write_at_idx ON fieldhouse.key_write (at);
