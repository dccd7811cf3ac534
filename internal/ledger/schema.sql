-- Format 1. Dates are ISO text, '' for none. A digest is the SHA-256 of a blob's contents.

CREATE TABLE blobs (
  digest BLOB NOT NULL PRIMARY KEY,
  zstd   BLOB NOT NULL
) STRICT;

-- An index's journal: each close, and each change to what it had recorded.
CREATE TABLE entries (
  index_id          TEXT    NOT NULL,
  entry             INTEGER NOT NULL,
  kind              TEXT    NOT NULL,
  first_day         TEXT    NOT NULL,
  last_day          TEXT    NOT NULL,
  recalculated_from TEXT    NOT NULL,
  discovered        TEXT    NOT NULL,
  spec              BLOB    NOT NULL REFERENCES blobs,
  inputs_digest     BLOB    NOT NULL,
  changes           BLOB             REFERENCES blobs,
  rule              TEXT    NOT NULL,
  reason            TEXT    NOT NULL,
  program           TEXT    NOT NULL,
  recorded_at       TEXT    NOT NULL,
  PRIMARY KEY (index_id, entry)
) STRICT, WITHOUT ROWID;

-- Of a day's rows, that of the latest entry stands. One with no state withdraws the day.
CREATE TABLE days (
  index_id       TEXT    NOT NULL,
  date           TEXT    NOT NULL,
  entry          INTEGER NOT NULL,
  state          BLOB             REFERENCES blobs,
  state_at_close BLOB             REFERENCES blobs,
  files          BLOB             REFERENCES blobs,
  findings       TEXT    NOT NULL,
  PRIMARY KEY (index_id, date, entry),
  FOREIGN KEY (index_id, entry) REFERENCES entries
) STRICT, WITHOUT ROWID;

CREATE TABLE levels (
  index_id  TEXT    NOT NULL,
  date      TEXT    NOT NULL,
  entry     INTEGER NOT NULL,
  place     INTEGER NOT NULL,
  variant   TEXT    NOT NULL,
  level     TEXT    NOT NULL,
  unrounded TEXT    NOT NULL,
  divisor   TEXT    NOT NULL,
  status    TEXT    NOT NULL,
  PRIMARY KEY (index_id, date, entry, place),
  FOREIGN KEY (index_id, date, entry) REFERENCES days
) STRICT, WITHOUT ROWID;

-- The rows of one input table and date. With no content, an entry removed them.
CREATE TABLE inputs (
  index_id   TEXT    NOT NULL,
  date       TEXT    NOT NULL,
  table_name TEXT    NOT NULL,
  entry      INTEGER NOT NULL,
  content    BLOB             REFERENCES blobs,
  PRIMARY KEY (index_id, date, table_name, entry),
  FOREIGN KEY (index_id, entry) REFERENCES entries
) STRICT, WITHOUT ROWID;

-- Nothing is changed or removed. REPLACE fires no delete trigger, so inserts are guarded too.

CREATE TRIGGER blobs_not_updated BEFORE UPDATE ON blobs BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER blobs_not_deleted BEFORE DELETE ON blobs BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER blobs_not_replaced BEFORE INSERT ON blobs
  WHEN EXISTS (SELECT 1 FROM blobs WHERE digest = NEW.digest)
  BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;

CREATE TRIGGER entries_not_updated BEFORE UPDATE ON entries BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER entries_not_deleted BEFORE DELETE ON entries BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER entries_not_replaced BEFORE INSERT ON entries
  WHEN EXISTS (SELECT 1 FROM entries WHERE index_id = NEW.index_id AND entry = NEW.entry)
  BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;

CREATE TRIGGER days_not_updated BEFORE UPDATE ON days BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER days_not_deleted BEFORE DELETE ON days BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER days_not_replaced BEFORE INSERT ON days
  WHEN EXISTS (SELECT 1 FROM days WHERE index_id = NEW.index_id AND date = NEW.date AND entry = NEW.entry)
  BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;

CREATE TRIGGER levels_not_updated BEFORE UPDATE ON levels BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER levels_not_deleted BEFORE DELETE ON levels BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER levels_not_replaced BEFORE INSERT ON levels
  WHEN EXISTS (SELECT 1 FROM levels WHERE index_id = NEW.index_id AND date = NEW.date AND entry = NEW.entry AND place = NEW.place)
  BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;

CREATE TRIGGER inputs_not_updated BEFORE UPDATE ON inputs BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER inputs_not_deleted BEFORE DELETE ON inputs BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
CREATE TRIGGER inputs_not_replaced BEFORE INSERT ON inputs
  WHEN EXISTS (SELECT 1 FROM inputs WHERE index_id = NEW.index_id AND date = NEW.date AND table_name = NEW.table_name AND entry = NEW.entry)
  BEGIN SELECT RAISE(ABORT, 'a ledger is only ever added to'); END;
