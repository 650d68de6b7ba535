-- Which transactions have lately written to which root models. Open screens poll it. It is left out of backups.
-- The key has the transaction in it, so no writer waits for another.
CREATE TABLE fieldhouse.model_change (
  model integer NOT NULL,
  xid bigint NOT NULL,
  expires_at timestamptz(3),
  PRIMARY KEY (model, xid)
);
