-- A store as format version 1 writes it. Never edit this file: every release must open it.
CREATE TABLE fracbreak_facts (name VARCHAR(32) NOT NULL PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE fracbreak_files (
    "key" VARCHAR(32) NOT NULL PRIMARY KEY, name TEXT NOT NULL, origin TEXT NOT NULL,
    size BIGINT NOT NULL, created DOUBLE NOT NULL, content BLOB NOT NULL
);
CREATE TABLE fracbreak_pulls (
    service VARCHAR(64) NOT NULL, code VARCHAR(64) NOT NULL, file_key VARCHAR(32),
    fetched DOUBLE NOT NULL, attempted DOUBLE NOT NULL, busy_until DOUBLE NOT NULL, problem TEXT,
    retry_at DOUBLE NOT NULL, content BLOB, PRIMARY KEY (service, code)
);
INSERT INTO fracbreak_facts VALUES
    ('format_version', '1'),
    ('secret', '000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f');
INSERT INTO fracbreak_files VALUES
    ('c7d4a0c942733b7b8c6a9d472e88e7ef', 'prices.csv', 'upload', 6, 1700000000.0, X'780A310A320A');
