import { sql } from 'kysely';
import { DAY } from '../../time/duration.js';
import type { Database } from '../database/backend.js';
import { deleteRows } from '../delete-rows.js';
import { hourOf } from './batch.js';
import { ServerActivity } from './server-activity.js';
import { ACTIVITY_DAYS } from './watch.js';

/** How much each member writes, where and when. It holds no text. */
export class Activity {
  readonly #servers = new Map<string, ServerActivity>();

  constructor(private readonly db: Database) {}

  of(serverId: string): ServerActivity {
    let server = this.#servers.get(serverId);
    if (!server) {
      server = new ServerActivity(this.db, serverId);
      this.#servers.set(serverId, server);
    }
    return server;
  }

  /** Forgets the counts that have outlived their time. */
  async expire(now: number, serves: (serverId: string) => boolean): Promise<void> {
    const before = now - ACTIVITY_DAYS * DAY;
    const old = this.db
      .selectFrom('watches')
      .select('server_id')
      .where('since', '<', before + DAY);
    for (const { server_id } of await old.execute()) {
      if (!serves(server_id)) continue;
      await deleteRows(this.db, 'activity', server_id, sql`hour < ${hourOf(before)}`);
      await deleteRows(this.db, 'last_messages', server_id, sql`sent_at < ${before}`);
    }
  }
}
