import { DiscordAPIError, Routes } from 'discord.js';
import { type Overwrite, overwriteId, type Remains } from '../../bot/model/journal/outside.js';
import type { ActionCall } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';

// Making a thing again takes many requests. Each step here can be repeated after a crash, and
// finds what an earlier try has done in the storage of the tome `changes`.

/** The id that a role or channel has now, after however many times it was made again. */
export function successorOf({ storage }: Context, id: string): string {
  let current = id;
  for (let next: string | undefined = id; next; next = storage.get(`next:${current}`))
    current = next;
  return current;
}

interface Making {
  /** The ids of the things that have its name now. */
  namesakes(): string[];
  make(): Promise<string>;
  remove(id: string): Promise<unknown> | undefined;
}

/** Makes the thing, unless an earlier try has. */
export async function makeOnce(call: Context, oldId: string, making: Making): Promise<string> {
  const { storage } = call;
  if (storage.get(`next:${oldId}`)) return successorOf(call, oldId);
  // A try that was cut off may have left a namesake that was not there before it.
  const known = storage.get<string[]>(`making:${oldId}`);
  const left = known && making.namesakes().find((it) => !known.includes(it));
  const id = left ?? (await makeAfresh(call, oldId, making));
  await storage.set(`next:${oldId}`, id);
  await storage.delete(`making:${oldId}`);
  return id;
}

async function makeAfresh({ storage }: Context, oldId: string, making: Making): Promise<string> {
  const known = making.namesakes();
  await storage.set(`making:${oldId}`, known);
  const id = await making.make().catch(async (error: unknown) => {
    // Nothing was made, so a later namesake is somebody else's.
    if (error instanceof DiscordAPIError) await storage.delete(`making:${oldId}`);
    throw error;
  });
  // discord.js repeats a request whose answer was lost, and each try makes one.
  const twins = making.namesakes().filter((it) => it !== id && !known.includes(it));
  for (const twin of twins) await making.remove(twin);
  return id;
}

/** Points the record at the new thing, and marks what was taken back along with the deletion. */
export async function conclude(
  { cast }: Context,
  oldId: string,
  newId: string,
  { folded = [] }: Remains,
): Promise<void> {
  await cast.record.succeed(cast.serverId, oldId, newId, folded);
}

/** Keeps an overwrite whose channel or role is missing, for when that is made again too. */
export function owe({ storage }: Context, id: string, overwrite: Overwrite): Promise<void> {
  return storage.set(`owed:${id}`, overwrite);
}

/** The overwrites of the remains and those that are owed to the thing, under the ids of today. */
export function overwritesFor(call: Context, id: string, { overwrites }: Remains) {
  const owed = call.storage.entries<Overwrite>('owed:');
  const all = [...owed, ...Object.entries(overwrites ?? {})].map(([key, overwrite]) => {
    const [channelId = '', holderId = ''] = key.replace('owed:', '').split('/');
    const ids = { channelId: successorOf(call, channelId), holderId: successorOf(call, holderId) };
    return { key, overwrite, ...ids, id: overwriteId(ids.channelId, ids.holderId) };
  });
  const current = successorOf(call, id);
  return all.filter(({ channelId, holderId }) => channelId === current || holderId === current);
}

export function sendOverwrite(
  { client, auditReason: reason }: ActionCall,
  channelId: string,
  holderId: string,
  overwrite: Overwrite | null,
): Promise<unknown> {
  const route = Routes.channelPermission(channelId, holderId);
  if (!overwrite) return client.rest.delete(route, { reason });
  const [allow, deny, type] = overwrite;
  return client.rest.put(route, { body: { allow, deny, type }, reason });
}
