import {
  type APIGuildMemberNoUser,
  type APIMessage,
  type APIThreadChannel,
  type APIUser,
  type Client,
  type GatewayDispatchPayload,
  type GatewayMessageCreateDispatchData,
  type Guild,
  GuildMember,
  Message,
  type User,
  type WebSocketShard,
} from 'discord.js';

// What the client leans on that discord.js keeps private. A test fails when any of it changes.

interface Adding<Made> {
  _add?(data: unknown, more?: unknown): Made;
}

interface Hidden {
  readonly actions?: { readonly MessageCreate?: { handle?(data: NewMessage): unknown } };
  readonly users: Adding<User>;
  readonly channels: Adding<unknown>;
  readonly ws: { handlePacket?: PacketHandler };
}

export type NewMessage = GatewayMessageCreateDispatchData;
type PacketHandler = (packet?: GatewayDispatchPayload, shard?: WebSocketShard) => boolean;

const hiddenIn = (client: Client) => client as unknown as Hidden;

/** Puts a function between the gateway and discord.js's handling of every event. */
export function aroundPackets(client: Client, wrap: (usual: PacketHandler) => PacketHandler): void {
  const { ws } = hiddenIn(client);
  if (ws.handlePacket) ws.handlePacket = wrap(ws.handlePacket.bind(ws));
}

/**
 * Offers each new message to `take` first. Of one that it takes, discord.js makes and emits
 * nothing. If discord.js has changed, none is offered, which is only slower.
 */
export function offerNewMessages(client: Client, take: (data: NewMessage) => boolean): void {
  const { actions, users } = hiddenIn(client);
  const action = actions?.MessageCreate;
  const usual = action?.handle?.bind(action);
  if (action && usual && users._add) action.handle = (data) => (take(data) ? {} : usual(data));
}

/** Brings the caches up to date with someone whom an offered message names, as discord.js would. */
export function cacheUser(guild: Guild, user: APIUser, member?: APIGuildMemberNoUser): User {
  const members = guild.members as unknown as Required<Adding<GuildMember>>;
  if (member) return members._add(Object.assign(member, { user })).user;
  return hiddenIn(guild.client).users._add?.(user) as User;
}

/** Caches a thread that an answer of Discord's has brought along. Otherwise it costs a request. */
export async function cacheThread({ client, id }: Guild, thread: APIThreadChannel): Promise<void> {
  if (client.channels.cache.has(thread.id)) return;
  hiddenIn(client).channels._add?.({ guild_id: id, ...thread });
  await client.channels.fetch(thread.id);
}

/** A message that is in no cache. */
export function newMessage(client: Client, data: Partial<APIMessage>): Message<true> {
  return Reflect.construct(Message, [client, data]);
}

/** A member of whom only the id is known. */
export function newMember(guild: Guild, id: string): GuildMember {
  return Reflect.construct(GuildMember, [guild.client, { user: { id } }, guild]);
}
