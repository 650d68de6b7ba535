ALTER TABLE fieldhouse."user"
  ADD COLUMN active boolean NOT NULL DEFAULT true,
  ADD COLUMN two_factor_enabled boolean NOT NULL DEFAULT false;

CREATE UNIQUE INDEX account_provider_id_account_id_key ON fieldhouse.account (provider_id, account_id);

CREATE TABLE fieldhouse.two_factor (
  id text PRIMARY KEY,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  secret text NOT NULL,
  backup_codes text NOT NULL,
  verified boolean NOT NULL DEFAULT true,
  failed_verification_count integer NOT NULL DEFAULT 0,
  locked_until timestamptz(3)
);
CREATE UNIQUE INDEX two_factor_user_id_key ON fieldhouse.two_factor (user_id);

CREATE TABLE fieldhouse.api_key (
  id text PRIMARY KEY,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  name text NOT NULL,
  digest text NOT NULL,
  prefix text NOT NULL,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  expires_at timestamptz(3),
  last_used_at timestamptz(3)
);
CREATE UNIQUE INDEX api_key_digest_key ON fieldhouse.api_key (digest);
CREATE INDEX api_key_user_id_idx ON fieldhouse.api_key (user_id);

-- A user's record keeps a copy of the name and the address, so that its history shows when they change.
UPDATE fieldhouse_data.model_1 own SET data = data || jsonb_build_object('2', name, '3', email)
FROM fieldhouse."user" account WHERE account.id = own.id::text;
UPDATE fieldhouse_data.versions own SET data = data || jsonb_build_object('2', name, '3', email)
FROM fieldhouse."user" account WHERE model = 1 AND account.id = own.id::text;
