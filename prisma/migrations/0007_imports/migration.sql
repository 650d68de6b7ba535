ALTER TABLE fieldhouse.job ADD COLUMN user_id text, ADD COLUMN result text;

CREATE TABLE fieldhouse.job_chunk (
  job_id integer NOT NULL REFERENCES fieldhouse.job (id) ON DELETE CASCADE ON UPDATE CASCADE,
  place integer NOT NULL,
  bytes bytea NOT NULL,
  PRIMARY KEY (job_id, place)
);
