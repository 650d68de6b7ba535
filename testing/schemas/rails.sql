-- As Rails makes them: plural names, stamps with no zone, polymorphic pairs, and link tables with no key.
CREATE TABLE schema_migrations (version varchar PRIMARY KEY);
CREATE TABLE ar_internal_metadata (key varchar PRIMARY KEY, value varchar);
CREATE TABLE users (
  id bigserial PRIMARY KEY, email varchar NOT NULL DEFAULT '', encrypted_password varchar NOT NULL DEFAULT '',
  created_at timestamp(6) NOT NULL, settings json DEFAULT '{}', roles varchar[] DEFAULT '{}'
);
CREATE UNIQUE INDEX ON users (email);
CREATE TABLE posts (id bigserial PRIMARY KEY, type varchar, title varchar, body text, user_id integer REFERENCES users, score float);
CREATE TABLE tags (id serial PRIMARY KEY, name varchar, parent_id bigint REFERENCES tags);
CREATE TABLE posts_tags (post_id bigint NOT NULL REFERENCES posts, tag_id bigint NOT NULL REFERENCES tags);
CREATE TABLE comments (id bigserial PRIMARY KEY, commentable_type varchar, commentable_id bigint, body text);
CREATE TABLE follows (follower_id bigint REFERENCES users, followed_id bigint REFERENCES users, PRIMARY KEY (follower_id, followed_id));
INSERT INTO schema_migrations VALUES ('20240101120000'), ('');
INSERT INTO ar_internal_metadata VALUES ('environment', 'production');
INSERT INTO users VALUES
  (DEFAULT, 'a@example.com', 'x', '2026-03-29 02:30:00.123456', '{"a": 1, "a": 2.50}', '{admin,NULL,""}'),
  (DEFAULT, '', '', '2026-10-25 02:30', '{"cut": "a\u0000b", "path": "c:\\u0000", "half": "\ud83d!", "whole": "\ud83d\ude00"}', '{{a,b},{c,d}}'),
  (DEFAULT, 'c', '', '1880-01-01', '[1e400]', '[0:1]={" a",b}');
INSERT INTO posts VALUES (DEFAULT, 'Essay', 'One', E'a\r\nb\n', 1, 1e300), (DEFAULT, NULL, NULL, '  ', NULL, 5e-324), (DEFAULT, NULL, E'\t', NULL, 2, '-0');
INSERT INTO tags VALUES (DEFAULT, 'root', 1), (DEFAULT, 'leaf', 1);
INSERT INTO posts_tags VALUES (1, 1), (1, 2), (1, 2);
INSERT INTO comments VALUES (DEFAULT, 'Post', 1, 'Hi');
INSERT INTO follows VALUES (1, 2), (2, 1), (1, 1);
