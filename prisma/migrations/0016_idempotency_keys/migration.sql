-- `id` is a digest of the user and their key. `answer` is encrypted, and is set before the row's transaction commits.
CREATE TABLE fieldhouse.idempotency_key (
  id text PRIMARY KEY,
  answer bytea,
  expires_at timestamptz(3) NOT NULL
);
CREATE INDEX idempotency_key_expires_at_idx ON fieldhouse.idempotency_key (expires_at);
