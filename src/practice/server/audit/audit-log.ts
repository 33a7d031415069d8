import { type APIAuditLogChange, type APIAuditLogEntry, AuditLogEvent as Event } from 'discord.js';
import { MINUTE } from '../../../time/duration.js';
import type { Channel } from '../model/channel.js';
import type { Guild } from '../model/guild.js';
import { GuildChannel, type Overwrite } from '../model/guild-channel.js';
import { IdList } from '../model/id-list.js';
import { Member } from '../model/member.js';
import type { Message } from '../model/message.js';
import { holds } from '../model/permissions.js';
import type { Role } from '../model/role.js';
import type { User } from '../model/user.js';
import { changesBetween, describe, type Edited, type Made, overwriteFields } from './subjects.js';

/** For how long an entry takes in repeats. Discord does not document the span. */
const MERGING_SPAN = 5 * MINUTE;

/** Who answers for a change, and why they made it. */
export interface Blame {
  by: User;
  reason?: string | null;
}

interface Deed extends Blame {
  type: Event;
  targetId: string | null;
  changes?: APIAuditLogChange[];
  options?: Record<string, string>;
}

export interface AuditEntry extends Deed {
  id: string;
}

/** The models change without a trace, as arranging needs. An act of somebody's goes through here. */
export class AuditLog extends IdList<AuditEntry> {
  /** The entries that may still take in repeats, by what a repeat has in common with them. */
  readonly #merging = new Map<string, { options: { count: string }; until: number }>();

  constructor(private readonly guild: Guild) {
    super();
  }

  record(deed: Deed, at = this.guild.world.clock.now()): void {
    const { guild } = this;
    const entry = { ...deed, id: guild.world.ids.at(at) };
    this.add(entry);
    if (!holds(guild.me.permissions, 'ViewAuditLog')) return;
    guild.dispatch('GUILD_AUDIT_LOG_ENTRY_CREATE', () => ({
      ...entryPayload(entry),
      guild_id: guild.id,
    }));
  }

  /** Records that the thing has just been made. */
  created<Thing extends Made>(thing: Thing, blame: Blame): Thing {
    const { create, fields } = describe(thing);
    this.#recordChanges(create, thing, changesBetween({}, fields), blame);
    return thing;
  }

  destroy(thing: Made, blame: Blame): void {
    const { delete: type, fields } = describe(thing);
    thing.delete();
    this.#recordChanges(type, thing, changesBetween(fields, {}), blame);
  }

  /** Runs `change`, and records how the thing then differs. */
  edit(thing: Edited, blame: Blame, change: () => void): void {
    const before = describe(thing);
    const recordParts = this.#watchParts(thing, blame);
    change();
    const { update, fields, details } = describe(thing);
    const changes = changesBetween(
      { ...before.fields, ...before.details },
      { ...fields, ...details },
    );
    this.#recordChanges(update, thing, changes, blame);
    recordParts();
  }

  /** Nothing is recorded of one's own message, or of a bot's single deletion. */
  deleteMessage(message: Message, blame: Blame): void {
    const { author, channel } = message;
    message.delete();
    if (blame.by === author || blame.by.bot) return;
    const options = { channel_id: channel.id };
    this.#recordOrMerge({ ...blame, type: Event.MessageDelete, targetId: author.id, options });
  }

  deleteInBulk(channel: Channel, messages: readonly Message[], blame: Blame): void {
    channel.deleteMessages(messages);
    if (messages.length === 0) return;
    const options = { count: String(messages.length) };
    this.record({ ...blame, type: Event.MessageBulkDelete, targetId: channel.id, options });
  }

  /** Records that the message has just been pinned or unpinned. */
  pinned({ id, author, channel, pinned }: Message, blame: Blame): void {
    const type = pinned ? Event.MessagePin : Event.MessageUnpin;
    this.record({
      ...blame,
      type,
      targetId: author.id,
      options: { channel_id: channel.id, message_id: id },
    });
  }

  /** A channel's overwrites, and a member's roles and place in voice, have entries of their own. */
  #watchParts(thing: Edited, blame: Blame): () => void {
    if (thing instanceof GuildChannel) {
      const masks = new Map(thing.masks);
      return () => this.#recordOverwrites(thing, masks, blame);
    }
    if (!(thing instanceof Member)) return () => {};
    const { roles, voice } = thing;
    return () => {
      const changes = [
        ...roleChange('$add', thing.roles, roles),
        ...roleChange('$remove', roles, thing.roles),
      ];
      this.#recordChanges(Event.MemberRoleUpdate, thing, changes, blame);
      if (thing.voice === voice) return;
      const type = thing.voice ? Event.MemberMove : Event.MemberDisconnect;
      const options = thing.voice ? { channel_id: thing.voice.id } : undefined;
      this.#recordOrMerge({ ...blame, type, targetId: null, options });
    };
  }

  #recordOverwrites(channel: GuildChannel, masks: Map<string, Overwrite>, blame: Blame): void {
    for (const [id, { type: holder }] of new Map([...masks, ...channel.masks])) {
      const [before, after] = [masks.get(id), channel.masks.get(id)];
      const changes = changesBetween(overwriteFields(id, before), overwriteFields(id, after));
      if (changes.length === 0) continue;
      const ofExisting = after ? Event.ChannelOverwriteUpdate : Event.ChannelOverwriteDelete;
      const type = before ? ofExisting : Event.ChannelOverwriteCreate;
      const role = this.guild.roles.get(id);
      const options = { id, type: String(holder), ...(role && { role_name: role.name }) };
      this.record({ ...blame, type, targetId: channel.id, changes, options });
    }
  }

  #recordChanges(
    type: Event | undefined,
    thing: Edited,
    changes: APIAuditLogChange[],
    blame: Blame,
  ): void {
    if (type === undefined || changes.length === 0) return;
    this.record({ ...blame, type, targetId: 'id' in thing ? thing.id : null, changes });
  }

  /** A repeat raises the first entry's count, and no event tells of that. */
  #recordOrMerge(deed: Deed): void {
    const now = this.guild.world.clock.now();
    const key = [deed.type, deed.by.id, deed.targetId, deed.options?.channel_id].join();
    const first = this.#merging.get(key);
    if (first && now < first.until) {
      first.options.count = String(Number(first.options.count) + 1);
      return;
    }
    const options = { ...deed.options, count: '1' };
    this.#merging.set(key, { options, until: now + MERGING_SPAN });
    this.record({ ...deed, options });
  }
}

export function entryPayload(entry: AuditEntry): APIAuditLogEntry {
  return {
    id: entry.id,
    action_type: entry.type,
    user_id: entry.by.id,
    target_id: entry.targetId,
    reason: entry.reason ?? undefined,
    changes: entry.changes,
    options: entry.options,
  };
}

function roleChange(
  key: '$add' | '$remove',
  roles: readonly Role[],
  except: readonly Role[],
): APIAuditLogChange[] {
  const changed = roles.filter((role) => !except.includes(role));
  return changed.length > 0
    ? [{ key, new_value: changed.map(({ id, name }) => ({ id, name })) }]
    : [];
}
