-- The first three tables name a record by its root model and its id. `creation_stamp` tells an adopted row from a later
-- one with the same key. They have no foreign key to the user, whose row an import would keep locked until its end.

CREATE TABLE fieldhouse.comment (
  id bigserial PRIMARY KEY,
  model_id integer NOT NULL,
  record_id text NOT NULL,
  creation_stamp text,
  user_id text NOT NULL,
  text text NOT NULL,
  mentions text[],
  created_at timestamptz(3) NOT NULL DEFAULT now(),
  edited_at timestamptz(3)
);

CREATE INDEX comment_record ON fieldhouse.comment (model_id, record_id, id);

CREATE TABLE fieldhouse.follow (
  model_id integer NOT NULL,
  record_id text NOT NULL,
  creation_stamp text,
  user_id text NOT NULL,
  PRIMARY KEY (model_id, record_id, user_id)
);

-- The inbox. A message about no record has the model 0.
CREATE TABLE fieldhouse.message (
  id bigserial PRIMARY KEY,
  model_id integer NOT NULL,
  record_id text,
  creation_stamp text,
  user_id text NOT NULL,
  kind text NOT NULL,
  content jsonb NOT NULL,
  author_id text,
  comment_id bigint REFERENCES fieldhouse.comment ON DELETE CASCADE,
  operation uuid,
  is_of_deleted boolean NOT NULL DEFAULT false,
  is_read boolean NOT NULL DEFAULT false,
  is_mailed boolean NOT NULL DEFAULT false,
  created_at timestamptz(3) NOT NULL DEFAULT now()
);

CREATE INDEX message_user ON fieldhouse.message (user_id, model_id, id);
CREATE INDEX message_unread ON fieldhouse.message (user_id, model_id, is_read, id) WHERE NOT is_read;
CREATE INDEX message_record ON fieldhouse.message (model_id, record_id);
CREATE INDEX message_created ON fieldhouse.message (created_at);
CREATE INDEX message_comment ON fieldhouse.message (comment_id) WHERE comment_id IS NOT NULL;
CREATE UNIQUE INDEX message_operation ON fieldhouse.message (operation, user_id, model_id, record_id) WHERE operation IS NOT NULL;

CREATE TABLE fieldhouse.inbox_setting (
  user_id text PRIMARY KEY REFERENCES fieldhouse."user" ON DELETE CASCADE,
  mentions boolean NOT NULL DEFAULT true,
  notifications boolean NOT NULL DEFAULT true,
  followed boolean NOT NULL DEFAULT false,
  mailed_at timestamptz(3)
);

-- What is failing, and the administrators have been told of.
CREATE TABLE fieldhouse.alert (
  subject text PRIMARY KEY,
  raised_at timestamptz(3) NOT NULL DEFAULT now()
);
