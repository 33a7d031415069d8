import { readSettings } from '../app/settings/settings.js';
import { counted } from '../spell/syntax/text.js';
import { checkExists, placeOf } from '../store/database/database.js';
import { openStore, type Store } from '../store/store.js';
import { type Invocation, UsageError } from './command.js';

const ROWS = { name: 'rows', singular: 'row' };

export default async function ({ env, user, server, yes }: Invocation): Promise<number> {
  if (!user && !server) throw new UsageError('Type it as: arcana forget --user ID | --server ID');
  const settings = readSettings(env);
  checkExists(settings);
  const store = await openStore(settings);
  try {
    const known = await store.erasure.servers();
    const servers = known.filter((id) => id === (server ?? id));
    const whom = [user && `user ${user}`, server && `server ${server}`]
      .filter(Boolean)
      .join(' in ');
    if (server && servers.length === 0) {
      console.log(`The store at ${placeOf(settings)} holds nothing of server ${server}.`);
    } else if (!yes) {
      console.log(`This erases all of ${whom} from ${placeOf(settings)}, with no way back.`);
      if (user) await warnOfTimers(store, servers, user);
      console.log('Nothing has been changed. Add --yes to erase it.');
    } else {
      const rows = user
        ? await forgetUser(store, server ? servers : [...servers, `direct:${user}`], user)
        : await store.erasure.forgetServer(server as string);
      console.log(`Erased ${whom} (${counted(rows, ROWS)}). Older backups still hold that data.`);
    }
  } finally {
    await store.close();
  }
  return 0;
}

async function warnOfTimers(store: Store, servers: readonly string[], userId: string) {
  for (const serverId of servers) {
    const standing = await store.erasure.standing(serverId, userId, Date.now());
    for (const { did } of standing.filter(({ ends_at }) => ends_at !== null)) {
      console.log(`In server ${serverId}, a timed ${did} loses its timer. End it by hand.`);
    }
  }
}

async function forgetUser(store: Store, servers: readonly string[], userId: string) {
  await warnOfTimers(store, servers, userId);
  let rows = 0;
  for (const serverId of servers) {
    rows += await store.erasure.forgetWholly(serverId, userId, Date.now());
    for (const { section, key } of await store.erasure.entriesNaming(serverId, userId)) {
      console.log(`Kept, as server ${serverId} has set it up: ${section} ${key} names the user.`);
    }
  }
  return rows;
}
