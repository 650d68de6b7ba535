CREATE TABLE fieldhouse.merge (
  operation uuid PRIMARY KEY,
  kept text NOT NULL,
  version integer NOT NULL,
  definitions integer NOT NULL,
  user_id text,
  at timestamptz(3) NOT NULL,
  journal jsonb
);

CREATE INDEX merge_kept_idx ON fieldhouse.merge (kept);

CREATE TABLE fieldhouse.merged_record (
  record text NOT NULL,
  version integer NOT NULL,
  operation uuid NOT NULL,
  PRIMARY KEY (record, version)
);

CREATE INDEX merged_record_operation_idx ON fieldhouse.merged_record (operation);
