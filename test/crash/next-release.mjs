// Loaded before the program, this makes it a later release: one with more migrations, for its own code to run.
// Neither migration can run twice, and the first moves every stored byte.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const REBUILD_CHUNKS = `CREATE TABLE new_chunks (
    content_id INTEGER NOT NULL REFERENCES contents ON DELETE CASCADE,
    offset INTEGER NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (content_id, offset)
  ) STRICT;
  INSERT INTO new_chunks SELECT content_id, offset, data FROM chunks;
  DROP TABLE chunks;
  ALTER TABLE new_chunks RENAME TO chunks`;

if (isMainThread) {
  const { contentSchema } = await import('#engine/spool/content/schema.js');
  const { mailSchema } = await import('#engine/mail/outbox/message.js');
  const upgrades = Number(new URL(import.meta.url).searchParams.get('upgrades'));
  for (let upgrade = 1; upgrade <= upgrades; upgrade++) {
    contentSchema.migrations.push((db) => {
      writeSync(1, 'migrating\n');
      db.script(REBUILD_CHUNKS);
    });
    mailSchema.migrations.push(`CREATE TABLE upgrade_${upgrade} (id INTEGER PRIMARY KEY) STRICT`);
  }
}
