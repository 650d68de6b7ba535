-- What one version of a user's record changed in their account. `content` is JSON: the old and the new roles and state.
CREATE TABLE fieldhouse.account_change (
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  version integer NOT NULL,
  content text NOT NULL,
  PRIMARY KEY (user_id, version)
);
