CREATE TABLE fieldhouse.webhook (
  key text PRIMARY KEY,
  url text NOT NULL,
  secret text NOT NULL,
  enabled boolean NOT NULL DEFAULT true,
  created_at timestamptz(3) NOT NULL DEFAULT now()
);

-- The outbox. A row is written in the transaction that causes it, and sent after the commit.
CREATE TABLE fieldhouse.delivery (
  id bigserial PRIMARY KEY,
  uuid text NOT NULL DEFAULT gen_random_uuid(),
  kind text NOT NULL,
  endpoint text NOT NULL,
  model integer,
  record text,
  payload text NOT NULL,
  state text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'failed')),
  attempts integer NOT NULL DEFAULT 0,
  error jsonb,
  due_at timestamptz(3) NOT NULL DEFAULT now(),
  created_at timestamptz(3) NOT NULL DEFAULT now()
);

CREATE INDEX delivery_due ON fieldhouse.delivery (kind, endpoint, due_at, id) WHERE state = 'pending';
CREATE INDEX delivery_record ON fieldhouse.delivery (record, model, endpoint, state, id);
CREATE INDEX delivery_created ON fieldhouse.delivery (created_at);

-- Tells a database from its copies. Unlike `location()`, it stays the same when a standby takes over.
CREATE FUNCTION fieldhouse.database_identity() RETURNS text LANGUAGE sql STABLE AS $$
  SELECT concat_ws(' ',
    (SELECT system_identifier FROM pg_control_system()),
    (SELECT oid FROM pg_database WHERE datname = current_database()),
    substring(current_setting('cluster_name') FROM '^fieldhouse-\d+-\d+$'))
$$;

-- Only a database that finds itself here sends anything, so a copy mails no customers.
CREATE TABLE fieldhouse.sending_database (identity text PRIMARY KEY DEFAULT fieldhouse.database_identity());
INSERT INTO fieldhouse.sending_database DEFAULT VALUES;
