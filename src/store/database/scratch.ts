import { randomBytes } from 'node:crypto';

export interface ScratchDatabase {
  url: string;
  drop(): Promise<void>;
}

/** An empty PostgreSQL store for one test. It is a schema, which is far quicker than a database. */
export async function freshDatabase(adminUrl: string): Promise<ScratchDatabase> {
  const schema = `scratch_${randomBytes(8).toString('hex')}`;
  await execute(adminUrl, `create schema ${schema}`);
  const options = encodeURIComponent(`-c search_path=${schema}`);
  return {
    url: `${adminUrl}${adminUrl.includes('?') ? '&' : '?'}options=${options}`,
    drop: () => execute(adminUrl, `drop schema if exists ${schema} cascade`),
  };
}

async function execute(url: string, statement: string): Promise<void> {
  const { default: pg } = await import('pg');
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
