CREATE TABLE fieldhouse.action_run (
  operation uuid PRIMARY KEY,
  action integer NOT NULL,
  name text NOT NULL,
  definitions integer NOT NULL,
  user_id text,
  at timestamptz(3) NOT NULL
);

CREATE TABLE fieldhouse.action_change (
  operation uuid NOT NULL,
  batch integer NOT NULL,
  model integer NOT NULL,
  record text NOT NULL,
  version bigint NOT NULL,
  kind text NOT NULL,
  PRIMARY KEY (operation, batch, model, record, version)
);

CREATE INDEX action_change_record_version_idx ON fieldhouse.action_change (record, version);
