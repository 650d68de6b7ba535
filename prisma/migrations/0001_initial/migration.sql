CREATE SCHEMA IF NOT EXISTS fieldhouse;

CREATE TABLE fieldhouse."user" (
  id text PRIMARY KEY,
  name text NOT NULL,
  email text NOT NULL,
  email_verified boolean NOT NULL DEFAULT false,
  image text,
  roles text[] DEFAULT ARRAY[]::text[],
  language text,
  time_zone text,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  updated_at timestamptz(3) NOT NULL
);
CREATE UNIQUE INDEX user_email_key ON fieldhouse."user" (email);

CREATE TABLE fieldhouse.session (
  id text PRIMARY KEY,
  token text NOT NULL,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  ip_address text,
  user_agent text,
  expires_at timestamptz(3) NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  updated_at timestamptz(3) NOT NULL
);
CREATE UNIQUE INDEX session_token_key ON fieldhouse.session (token);
CREATE INDEX session_user_id_idx ON fieldhouse.session (user_id);

CREATE TABLE fieldhouse.account (
  id text PRIMARY KEY,
  account_id text NOT NULL,
  provider_id text NOT NULL,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  password text,
  access_token text,
  refresh_token text,
  id_token text,
  access_token_expires_at timestamptz(3),
  refresh_token_expires_at timestamptz(3),
  scope text,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  updated_at timestamptz(3) NOT NULL
);
CREATE INDEX account_user_id_idx ON fieldhouse.account (user_id);

CREATE TABLE fieldhouse.verification (
  id text PRIMARY KEY,
  identifier text NOT NULL,
  value text NOT NULL,
  expires_at timestamptz(3) NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  updated_at timestamptz(3) NOT NULL
);
CREATE INDEX verification_identifier_idx ON fieldhouse.verification (identifier);

CREATE TABLE fieldhouse.rate_limit (
  key varchar(255) PRIMARY KEY,
  points integer NOT NULL DEFAULT 0,
  expire bigint
);

CREATE TABLE fieldhouse.definitions (
  version integer PRIMARY KEY,
  document text NOT NULL,
  steps text NOT NULL,
  created_by text,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);

CREATE TABLE fieldhouse.counter (
  field_id integer PRIMARY KEY,
  last bigint NOT NULL
);

CREATE TABLE fieldhouse.column_layout (
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  model_id integer NOT NULL,
  layout jsonb NOT NULL,
  PRIMARY KEY (user_id, model_id)
);

-- Writers share this lock and a change of definitions takes it alone. The function is volatile, so the
-- version is read in a snapshot taken after the wait.
CREATE FUNCTION fieldhouse.hold_definitions(alone boolean) RETURNS integer LANGUAGE plpgsql VOLATILE AS $$
BEGIN
  IF alone THEN
    PERFORM pg_advisory_xact_lock(1718183012, 2);
  ELSE
    PERFORM pg_advisory_xact_lock_shared(1718183012, 2);
  END IF;
  RETURN (SELECT max(version) FROM fieldhouse.definitions);
END $$;

-- The document store. Every model's table is made LIKE `shape`, and ids are unique across them all.
CREATE SCHEMA IF NOT EXISTS fieldhouse_data;
CREATE SEQUENCE fieldhouse_data.record_id;

CREATE TABLE fieldhouse_data.shape (
  id bigint PRIMARY KEY,
  subtype integer NOT NULL,
  version integer NOT NULL DEFAULT 1,
  draft boolean NOT NULL DEFAULT false,
  created_at timestamptz(3) NOT NULL,
  updated_at timestamptz(3) NOT NULL,
  created_by bigint,
  updated_by bigint,
  data jsonb NOT NULL,
  derived jsonb NOT NULL DEFAULT '{}'
);

-- A row as it was from `updated_at` until `ended_at`. Rows ended by one operation share `operation`.
CREATE TABLE fieldhouse_data.versions (
  model integer NOT NULL,
  LIKE fieldhouse_data.shape,
  ended_at timestamptz(3) NOT NULL,
  ended_by bigint,
  deleted boolean NOT NULL,
  operation uuid NOT NULL,
  PRIMARY KEY (model, id, version)
);

-- The built-in model `user`, whose name and email are those of the sign-in account.
CREATE TABLE fieldhouse_data.model_1 (LIKE fieldhouse_data.shape INCLUDING ALL);

INSERT INTO fieldhouse.definitions (version, steps, document) VALUES (1, '[]', '{
  "lastId": 3,
  "models": [{
    "id": 1, "key": "user", "builtIn": true, "formulas": {},
    "label": {"en": "User", "pl": "Użytkownik"}, "plural": {"en": "Users", "pl": "Użytkownicy"},
    "fields": [
      {"id": 2, "slot": 2, "key": "name", "type": "text", "label": {"en": "Name", "pl": "Imię i nazwisko"},
       "readOnly": true, "accountColumn": "name", "settings": {}, "formulas": {}},
      {"id": 3, "slot": 3, "key": "email", "type": "email", "label": {"en": "Email", "pl": "E-mail"},
       "readOnly": true, "accountColumn": "email", "settings": {}, "formulas": {}}
    ]
  }]
}');
