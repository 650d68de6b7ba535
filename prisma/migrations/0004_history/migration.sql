-- The trash is the deleted versions that have not come back. Those that went together share `trashed_with`,
-- and `asked` tells the ones that someone deleted from the ones that went with them.
ALTER TABLE fieldhouse_data.versions
  ADD reverted boolean NOT NULL DEFAULT false,
  ADD trashed_with uuid,
  ADD asked boolean NOT NULL DEFAULT false;
UPDATE fieldhouse_data.versions SET trashed_with = operation, asked = true WHERE deleted;

CREATE INDEX versions_ended ON fieldhouse_data.versions (model, ended_at);
CREATE INDEX versions_trash ON fieldhouse_data.versions (ended_at, id) WHERE trashed_with IS NOT NULL AND asked;
CREATE INDEX versions_trashed_with ON fieldhouse_data.versions (trashed_with) WHERE trashed_with IS NOT NULL;

-- A conversion fills its slot before the definitions change, so it cannot draw on their series of ids.
CREATE SEQUENCE fieldhouse_data.converted_slot AS integer INCREMENT -1;

ALTER TABLE fieldhouse.definitions ADD undoes integer;

CREATE TABLE fieldhouse.recent (
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  record_id bigint NOT NULL,
  model_id integer NOT NULL,
  opened_at timestamptz(3) NOT NULL,
  PRIMARY KEY (user_id, record_id)
);
