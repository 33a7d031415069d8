import { EventEmitter } from 'node:events';
import {
  type APIApplicationCommand,
  type APIInvite,
  ApplicationFlags,
} from 'discord-api-types/v10';
import type { Clock } from '../../../time/clock.js';
import type { Channel } from './channel.js';
import { usualConditions } from './conditions.js';
import { DirectChannel } from './direct-channel.js';
import type { EventData, EventName, GatewayEvent, Origin } from './events.js';
import { Guild } from './guild.js';
import { IdList } from './id-list.js';
import type { Interaction } from './interaction.js';
import type { Invite } from './invite.js';
import type { Attachment, Message } from './message.js';
import { DISCORD_EPOCH, Snowflakes } from './snowflakes.js';
import { User } from './user.js';

const YEAR = 365 * 86_400_000;
/** Divisible by every shard count up to 16. */
const SHARD_CYCLE = 720_720;

/** Everything that one bot can know of Discord. Changes made here are checked by nobody. */
export class World extends EventEmitter<{ event: [GatewayEvent]; botWrote: [Message] }> {
  readonly ids = new Snowflakes();
  readonly users = new Map<string, User>();
  readonly usersByName = new Map<string, User>();
  readonly guilds = new IdList<Guild>();
  readonly channels = new Map<string, Channel>();
  readonly invites = new Map<string, Invite>();
  /** Those that lead to a group chat, or to a server that the bot is not in. */
  readonly outsideInvites = new Map<string, APIInvite>();
  readonly files = new Map<string, Attachment>();
  readonly interactionsByToken = new Map<string, Interaction>();
  /** The switches of the developer portal. */
  readonly privilegedIntents = { members: true, content: true };
  readonly bot: User;
  botOwner: User;
  conditions = usualConditions();
  commands: APIApplicationCommand[] = [];
  readonly #founded: number;

  constructor(
    readonly clock: Clock,
    readonly origin: string,
  ) {
    super();
    this.setMaxListeners(0);
    this.#founded = clock.now() - 3 * YEAR;
    this.bot = this.addUser('Arcana', this.#founded);
    this.bot.bot = true;
    this.botOwner = this.addUser('owner', this.#founded);
  }

  get applicationFlags(): ApplicationFlags {
    const { members, content } = this.privilegedIntents;
    return (
      (members ? ApplicationFlags.GatewayGuildMembersLimited : 0) |
      (content ? ApplicationFlags.GatewayMessageContentLimited : 0)
    );
  }

  newId(): string {
    return this.ids.at(this.clock.now());
  }

  addUser(name: string, createdAt: number): User {
    const user = new User(this.ids.at(createdAt), name);
    this.users.set(user.id, user);
    this.usersByName.set(name, user);
    return user;
  }

  renameUser(user: User, { name = user.name, displayName = user.displayName }): void {
    if ((this.usersByName.get(name) ?? user) !== user) throw new Error(`${name} is taken.`);
    this.usersByName.delete(user.name);
    this.usersByName.set(name, Object.assign(user, { name, displayName }));
    for (const guild of this.guilds.all) guild.members.get(user.id)?.edit({});
  }

  /** Guilds fall on the shards in turn: the first on shard 0, the next on shard 1. */
  addGuild<Built>(name: string, owner: User, build: (guild: Guild) => Built): Built {
    const start = this.#founded - ((Math.floor(this.#founded) - DISCORD_EPOCH) % SHARD_CYCLE);
    const guild = new Guild(this, name, owner, start + SHARD_CYCLE + this.guilds.size);
    const built = build(guild);
    this.enterGuild(guild);
    return built;
  }

  /** As when the bot is invited, for the first time or again. */
  enterGuild(guild: Guild): void {
    this.guilds.add(guild);
    for (const channel of guild.channelsAndThreads) this.channels.set(channel.id, channel);
    guild.dispatch('GUILD_CREATE', () => guild.arrivalPayload());
  }

  /** As when the bot is kicked. */
  removeGuild(guild: Guild): void {
    guild.dispatch('GUILD_DELETE', () => ({ id: guild.id }));
    this.guilds.delete(guild.id);
    for (const { id } of guild.channelsAndThreads) this.channels.delete(id);
  }

  directChannelOf(user: User): DirectChannel {
    user.directChannel ??= new DirectChannel(this, user);
    return user.directChannel;
  }

  dispatch<Name extends EventName>(
    name: Name,
    origin: Origin,
    data: (withContent: boolean) => EventData[Name],
  ): void {
    this.emit('event', { name, data, ...origin });
  }
}
