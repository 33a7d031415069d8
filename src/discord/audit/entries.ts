import {
  type APIAuditLogChange,
  type APIAuditLogEntry,
  ChannelType,
  AuditLogEvent as Event,
  type Guild,
  SnowflakeUtil,
} from 'discord.js';
import { toJson } from '../../bot/model/journal/change.js';
import { type Overwrite, overwriteId } from '../../bot/model/journal/outside.js';
import type { StoredVerb } from '../../bot/model/journal/stored-verb.js';
import type { OutsideAct, OutsideChange } from '../../store/record/outside.js';
import { isObfuscated } from '../server/access.js';
import type { RemainsKeeper } from './remains.js';
import { SETTINGS, stateOf } from './settings.js';

/** Each has three types of entry in a row, from this one: made, edited and deleted. */
const THINGS: Readonly<Record<string, Event>> = {
  channels: Event.ChannelCreate,
  roles: Event.RoleCreate,
  invites: Event.InviteCreate,
  webhooks: Event.WebhookCreate,
  emojis: Event.EmojiCreate,
  integrations: Event.IntegrationCreate,
  stages: Event.StageInstanceCreate,
  stickers: Event.StickerCreate,
  events: Event.GuildScheduledEventCreate,
  threads: Event.ThreadCreate,
  sounds: Event.SoundboardSoundCreate,
  'automod-rules': Event.AutoModerationRuleCreate,
};

/** The things that an undo of their making removes. */
const REMOVABLE = ['channels', 'roles', 'webhooks', 'threads'];

/** What cannot be taken back. */
const FINAL: Partial<Record<Event, readonly [did: string, kind: string]>> = {
  [Event.MemberKick]: ['kick', 'members'],
  [Event.MemberPrune]: ['prune', 'servers'],
  [Event.MemberMove]: ['move', 'servers'],
  [Event.MemberDisconnect]: ['disconnect', 'servers'],
  [Event.MessageDelete]: ['purge', 'messages'],
  [Event.MessageBulkDelete]: ['purge', 'messages'],
  [Event.MessagePin]: ['pin', 'messages'],
  [Event.MessageUnpin]: ['unpin', 'messages'],
  [Event.AutoModerationBlockMessage]: ['block', 'members'],
  [Event.AutoModerationFlagToChannel]: ['flag', 'members'],
  [Event.AutoModerationQuarantineUser]: ['quarantine', 'members'],
};

/** Discord counts repeats into the first of these entries, and tells nobody. */
const MERGED = [Event.MessageDelete, Event.MemberMove, Event.MemberDisconnect];

/** For each key of a member's entry: its piece of state, and the words that set and clear it. */
const MEMBER_STATES: Readonly<Record<string, readonly [string, string, string] | undefined>> = {
  nick: ['nickname', 'rename', 'unrename'],
  communication_disabled_until: ['timeout', 'timeout', 'untimeout'],
  mute: ['serverMute', 'voice-mute', 'voice-unmute'],
  deaf: ['serverDeaf', 'deafen', 'undeafen'],
};

export interface Reading {
  readonly guild: Guild;
  readonly entry: APIAuditLogEntry;
  readonly keeper: RemainsKeeper;
  /** The names that came with a page of the log. */
  readonly names?: ReadonlyMap<string, string> | undefined;
}

export function timeOf({ id }: APIAuditLogEntry): number {
  return SnowflakeUtil.timestampFrom(id);
}

/** An entry as the record keeps it. Its states have the names that the shipped actions give them. */
export function actOfEntry(reading: Reading, turn: number): OutsideAct {
  const { id, action_type: type, user_id, reason, options } = reading.entry;
  // AutoMod's entries name the offender as their user.
  const isAutoMod =
    type >= Event.AutoModerationBlockMessage && type <= Event.AutoModerationQuarantineUser;
  return {
    key: `audit:${id}`,
    actorId: isAutoMod ? null : user_id,
    origin: isAutoMod ? 'AutoMod' : null,
    reason: reason ?? options?.auto_moderation_rule_name ?? null,
    at: timeOf(reading.entry),
    turn,
    changes: changesOf(reading),
  };
}

function changesOf(reading: Reading): OutsideChange[] {
  const { action_type: type, changes = [] } = reading.entry;
  switch (type) {
    case Event.MemberBanAdd:
      return [memberChange(reading, 'ban', 'banned', false, true)];
    case Event.MemberBanRemove:
      return [memberChange(reading, 'unban', 'banned', true, false)];
    case Event.MemberUpdate:
      return changes.flatMap((change) => memberUpdate(reading, change));
    case Event.MemberRoleUpdate:
      return changes.flatMap((change) => roleChanges(reading, change));
    case Event.AutoModerationUserCommunicationDisabled:
      return [autoModTimeout(reading)];
    case Event.BotAdd:
      return [{ ...plain(reading, 'create', 'bots'), verb: verbOf('create', 'members', true) }];
    case Event.ChannelOverwriteCreate:
    case Event.ChannelOverwriteUpdate:
    case Event.ChannelOverwriteDelete:
      return [overwriteChange(reading)];
    case Event.GuildUpdate:
      return edits(reading, 'servers');
  }
  const [kind, first] = Object.entries(THINGS).find(([, at]) => type >= at && type <= at + 2) ?? [];
  if (kind && first) {
    if (type === first + 1) return edits(reading, kind);
    return [type === first ? creation(reading, kind) : deletion(reading, kind)];
  }
  const final = FINAL[type];
  if (final) return [plain(reading, ...final)];
  return [{ ...plain(reading, 'edit', 'servers'), detail: Event[type] ?? `type ${type}` }];
}

function verbOf(word: string, kind: string, outside?: true, value?: string): StoredVerb {
  return { word, value, kind, outside, mode: 'each', reversible: true, refinements: [] };
}

/** A change that has no states, and cannot be undone. */
function plain(reading: Reading, did: string, kind: string): OutsideChange {
  const { guild, entry } = reading;
  const target_id = entry.target_id ?? (kind === 'servers' ? guild.id : entry.id);
  return {
    did,
    kind,
    target_id,
    label: labelOf(reading, kind, target_id),
    channel_id: channelOf(reading, kind),
    detail: countIn(entry),
    facet: `${did}:${target_id}`,
    other_id: null,
    field: null,
    before: 'null',
    after: 'null',
    verb: { ...verbOf(did, kind), reversible: false },
  };
}

function countIn({ action_type, options }: APIAuditLogEntry): string | null {
  const count = options?.count ?? options?.members_removed ?? null;
  return count && MERGED.includes(action_type) ? `at least ${count}` : count;
}

function stateChange(base: OutsideChange, field: string, before: unknown, after: unknown) {
  const facet = `${field}:${base.target_id}`;
  return { ...base, field, facet, before: toJson(before), after: toJson(after) };
}

function memberChange(
  reading: Reading,
  word: string,
  field: string,
  before: unknown,
  after: unknown,
): OutsideChange {
  const change = stateChange(plain(reading, word, 'members'), field, before, after);
  return { ...change, verb: verbOf(word, 'members') };
}

function memberUpdate(reading: Reading, change: APIAuditLogChange): OutsideChange[] {
  const [field, set, clear] = MEMBER_STATES[change.key] ?? [];
  if (!field || !set || !clear) return [];
  const [before, after] = [change.old_value, change.new_value].map((value) => {
    if (field === 'nickname') return value ?? null;
    if (field !== 'timeout') return Boolean(value);
    const until = Date.parse(String(value));
    return until > timeOf(reading.entry) ? until : null;
  });
  return before === after ? [] : [memberChange(reading, after ? set : clear, field, before, after)];
}

function roleChanges(reading: Reading, { key, new_value }: APIAuditLogChange): OutsideChange[] {
  if (key !== '$add' && key !== '$remove') return [];
  const memberId = reading.entry.target_id ?? '';
  const label = userName(reading, memberId);
  return (new_value ?? []).map((role) => holdingChange(memberId, label, role, key === '$add'));
}

/** A member gets a role, or loses it. */
export function holdingChange(
  memberId: string,
  label: string,
  role: { id: string; name?: string },
  isHeld: boolean,
): OutsideChange {
  const did = isHeld ? 'grant' : 'revoke';
  return {
    did,
    kind: 'members',
    target_id: memberId,
    label,
    other_id: role.id,
    detail: role.name ?? null,
    channel_id: null,
    field: 'role',
    facet: `role:${memberId}:${role.id}`,
    before: toJson(!isHeld),
    after: toJson(isHeld),
    verb: verbOf(did, 'members'),
  };
}

/** The entry does not say for how long, but a member who is still timed out does. */
function autoModTimeout(reading: Reading): OutsideChange {
  const member = reading.guild.members.cache.get(reading.entry.target_id ?? '');
  const until = member?.communicationDisabledUntilTimestamp ?? 0;
  const isKnown = until > timeOf(reading.entry);
  const change = isKnown
    ? memberChange(reading, 'timeout', 'timeout', null, until)
    : plain(reading, 'timeout', 'members');
  return { ...change, channel_id: null };
}

/** A mask that the entry leaves out has not changed, so none of its bits will be put back. */
function overwriteChange(reading: Reading): OutsideChange {
  const { guild, entry } = reading;
  const { action_type: type, options } = entry;
  const holderId = options?.id ?? '';
  const stateBy = (side: Side): Overwrite => [
    String(valueIn(entry, 'allow', side) ?? 0),
    String(valueIn(entry, 'deny', side) ?? 0),
    Number(options?.type),
  ];
  const base = plain(reading, 'edit', 'channels');
  const change = stateChange(
    { ...base, target_id: overwriteId(base.target_id, holderId) },
    'overwrite',
    type === Event.ChannelOverwriteCreate ? null : stateBy('old_value'),
    type === Event.ChannelOverwriteDelete ? null : stateBy('new_value'),
  );
  const detail = options?.role_name ?? guild.roles.cache.get(holderId)?.name;
  return {
    ...change,
    detail: detail ?? userName(reading, holderId),
    verb: verbOf('edit', 'overwrites', true),
  };
}

function edits(reading: Reading, kind: string): OutsideChange[] {
  const base = plain(reading, 'edit', kind);
  const all = reading.entry.changes ?? [];
  // A new colour is told in both forms.
  const hasColor = all.some(({ key }) => key === 'color');
  const told = all.filter(({ key }) => !hasColor || String(key) !== 'colors');
  const changes = told.map(({ key, old_value, new_value }) => {
    const setting = SETTINGS[kind]?.find((it) => it.key === key);
    if (!setting) return stateChange(base, key.replaceAll('_', '-'), old_value, new_value);
    const { field } = setting;
    const change = stateChange(
      base,
      field,
      stateOf(setting, old_value),
      stateOf(setting, new_value),
    );
    const facet = `${setting.state}:${base.target_id}`;
    return { ...change, facet, verb: verbOf('edit', kind, true, field) };
  });
  return changes.length > 0 ? changes : [base];
}

function creation(reading: Reading, kind: string): OutsideChange {
  const change = plain(reading, 'create', kind);
  return REMOVABLE.includes(kind) ? { ...change, verb: verbOf('create', kind, true) } : change;
}

function deletion(reading: Reading, kind: string): OutsideChange {
  const change = plain(reading, 'delete', kind);
  if (kind !== 'roles' && kind !== 'channels') return change;
  const remains = reading.keeper.of(reading.guild, kind, reading.entry);
  return { ...change, before: toJson(remains), verb: verbOf('delete', kind, true) };
}

type Side = 'old_value' | 'new_value';

function valueIn({ changes }: APIAuditLogEntry, key: string, side: Side): unknown {
  return changes?.find((change) => change.key === key)?.[side];
}

function eitherValue(entry: APIAuditLogEntry, key: string): string | undefined {
  return (valueIn(entry, key, 'new_value') ?? valueIn(entry, key, 'old_value')) as
    | string
    | undefined;
}

function userName({ guild, names }: Reading, id: string): string {
  return guild.client.users.cache.get(id)?.username ?? names?.get(id) ?? id;
}

function labelOf(reading: Reading, kind: string, id: string): string {
  const { guild, entry } = reading;
  if (kind === 'servers') return guild.name;
  // An invite's code is a key to the server, and a log should not hand it round.
  if (kind === 'invites') return 'an invite';
  const channel = guild.channels.cache.get(id);
  if (channel && isObfuscated(channel)) return `the hidden channel ${id}`;
  const thing = guild.roles.cache.get(id) ?? channel;
  const name = eitherValue(entry, 'name') ?? thing?.name ?? userName(reading, id);
  const isChannel = kind === 'channels' || entry.action_type === Event.MessageBulkDelete;
  return isChannel ? `#${name}` : name;
}

/** A public thread is as visible as its channel, which outlasts it in the cache. */
function channelOf({ guild, entry }: Reading, kind: string): string | null {
  const { action_type, target_id, options } = entry;
  const isPlace =
    kind === 'channels' || kind === 'threads' || action_type === Event.MessageBulkDelete;
  const id =
    (isPlace ? target_id : (options?.channel_id ?? eitherValue(entry, 'channel_id'))) ?? null;
  const channel = id === null ? undefined : guild.channels.cache.get(id);
  return channel?.isThread() && channel.type !== ChannelType.PrivateThread ? channel.parentId : id;
}
