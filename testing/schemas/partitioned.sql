-- Large tables split up: by declaration, and as it was done before that, with rules and triggers.
CREATE TABLE event (id bigserial, at timestamptz NOT NULL DEFAULT now(), name text, PRIMARY KEY (id, at)) PARTITION BY RANGE (at);
CREATE TABLE event_rest PARTITION OF event DEFAULT;
CREATE TABLE remark (id serial PRIMARY KEY, event_id bigint, event_at timestamptz, FOREIGN KEY (event_id, event_at) REFERENCES event);
CREATE TABLE payment (id serial PRIMARY KEY, amount int);
CREATE TABLE payment_large (CHECK (amount < 1000)) INHERITS (payment);
CREATE RULE large AS ON INSERT TO payment WHERE new.amount > 100 DO INSTEAD INSERT INTO payment_large VALUES (DEFAULT, new.amount);
CREATE TABLE reading (code text PRIMARY KEY, value int);
CREATE TABLE reading_new () INHERITS (reading);
CREATE FUNCTION route() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO public.reading_new SELECT NEW.* WHERE NOT EXISTS (SELECT FROM public.reading WHERE code = NEW.code);
  RETURN NULL;
END $$;
CREATE TRIGGER route BEFORE INSERT ON reading FOR EACH ROW EXECUTE FUNCTION route();
INSERT INTO event VALUES (DEFAULT, '2026-01-01 10:00:00.123456Z', 'Start');
INSERT INTO remark (event_id, event_at) SELECT id, at FROM event;
INSERT INTO payment (amount) VALUES (1), (200);
INSERT INTO reading VALUES ('a', 1);
