import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import { expect, it, onTestFinished } from 'vitest';
import { newPlace, postgresUrl, tablesAt } from '../store/places.js';

it.runIf(postgresUrl)('time limits are set after connecting, as a pooler demands', async () => {
  const place = await newPlace();
  const url = new URL(place.databaseUrl);
  const database = { host: url.hostname, port: Number(url.port || 5432) };
  const greetings = [];
  const relay = createServer((client) => {
    const upstream = connect(database);
    client.once('data', (greeting) => greetings.push(String(greeting)));
    client.on('error', () => upstream.destroy()).pipe(upstream);
    upstream.on('error', () => client.destroy()).pipe(client);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void relay.close());
  await once(relay, 'listening');
  url.host = `127.0.0.1:${relay.address().port}`;

  const db = await tablesAt({ ...place, databaseUrl: url.href });
  const { rows } = await sql`
    select current_setting('statement_timeout') as statement,
      current_setting('idle_in_transaction_session_timeout') as idle
  `.execute(db);
  expect(rows).toEqual([{ statement: '4s', idle: '20s' }]);
  expect(greetings.join()).toContain('arcana');
  expect(greetings.join()).not.toContain('_timeout');
});
