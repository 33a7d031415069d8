import type { Json } from '../../spell/words/context.js';

/** One setting of a role, channel, thread or server that can be put back. */
export interface Setting {
  /** Its name in the record. */
  readonly field: string;
  /** Its name as a piece of state, which is the one that the words which set it use. */
  readonly state: string;
  /** Its name in the audit log and in requests. */
  readonly key: string;
  /** Where discord.js keeps it. */
  readonly property: string;
  /** What stands for a value that Discord leaves out. */
  readonly unset: Json;
}

const setting = (field: string, key: string, property: string, unset: Json = null): Setting => ({
  field,
  state: `field-${field}`,
  key,
  property,
  unset,
});

const NAME = setting('name', 'name', 'name');
const SLOWMODE = {
  ...setting('slowmode', 'rate_limit_per_user', 'rateLimitPerUser', 0),
  state: 'slowmode',
};

export const SETTINGS: Readonly<Record<string, readonly Setting[] | undefined>> = {
  roles: [
    NAME,
    setting('permissions', 'permissions', 'permissions', '0'),
    setting('color', 'color', 'hexColor', '#000000'),
    setting('hoist', 'hoist', 'hoist', false),
    setting('mentionable', 'mentionable', 'mentionable', false),
  ],
  channels: [
    NAME,
    SLOWMODE,
    setting('topic', 'topic', 'topic'),
    setting('nsfw', 'nsfw', 'nsfw', false),
    setting('bitrate', 'bitrate', 'bitrate'),
    setting('user-limit', 'user_limit', 'userLimit', 0),
    setting('region', 'rtc_region', 'rtcRegion'),
    setting('archive-after', 'default_auto_archive_duration', 'defaultAutoArchiveDuration'),
    setting(
      'thread-slowmode',
      'default_thread_rate_limit_per_user',
      'defaultThreadRateLimitPerUser',
      0,
    ),
  ],
  threads: [
    NAME,
    SLOWMODE,
    { ...setting('archived', 'archived', 'archived', false), state: 'archived' },
    { ...setting('locked', 'locked', 'locked', false), state: 'lock' },
  ],
  servers: [
    NAME,
    setting('description', 'description', 'description'),
    setting('verification', 'verification_level', 'verificationLevel', 0),
    setting('content-filter', 'explicit_content_filter', 'explicitContentFilter', 0),
    setting('notifications', 'default_message_notifications', 'defaultMessageNotifications', 0),
    setting('afk-channel', 'afk_channel_id', 'afkChannelId'),
    setting('afk-timeout', 'afk_timeout', 'afkTimeout'),
    setting('system-channel', 'system_channel_id', 'systemChannelId'),
  ],
};

/** The one form of a value, whether it comes from the cache or from the audit log. */
export function stateOf({ field, unset }: Setting, value: unknown): Json {
  if (value === undefined || value === null || value === '') return unset;
  if (field === 'color' && typeof value === 'number')
    return `#${value.toString(16).padStart(6, '0')}`;
  // A bit field of discord.js gives its digits to JSON.
  return field === 'permissions' ? String(JSON.parse(JSON.stringify(value))) : (value as Json);
}

/** The reverse of `stateOf`: the value as a request has it. */
export function sentValue(field: string, state: Json): Json {
  return field === 'color' ? Number.parseInt(String(state).slice(1), 16) : state;
}

export function readSetting(thing: object, setting: Setting): Json {
  return stateOf(setting, Reflect.get(thing, setting.property));
}

/** The body of a request that makes a thing with these settings. */
export function bodyOf(kind: string, settings: Record<string, Json>): Record<string, Json> {
  const given = (SETTINGS[kind] ?? []).filter(
    // Discord refuses some settings for some types of channel, and gives a role @everyone's permissions.
    ({ field, unset }) => field === 'permissions' || (settings[field] ?? unset) !== unset,
  );
  return Object.fromEntries(given.map(({ field, key, unset }) => [key, settings[field] ?? unset]));
}
