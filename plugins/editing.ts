import { type Call, fold, type Json, Refusal, tome, type ValueType } from 'arcana-bot';
import { ChannelType, type GuildBasedChannel, type Role } from 'discord.js';
import { splitPair } from './lib/comparison.js';
import { LONGEST_SLOWMODE, pace, slowmodeOf, whyNoSlowmode } from './lib/slowmode.js';

interface Assignment {
  readonly field: string;
  readonly to: Json;
}

const assignment: ValueType<Assignment> = {
  description: 'a field and its new value, such as `topic="Be kind"`',
  keepsCommas: true,
  suggest: ({ kind, fields }) => fields.writable(kind).map((name) => `${name}=`),
  async parse(text, { kind, fields }) {
    const [name, sign, value] = splitPair(text) ?? [];
    if (!name || sign !== '=') return undefined;
    const writer = fields.writer(kind, name);
    return { field: writer.name, to: await writer.parse(value ?? '') };
  },
};

/** An action has one call for all its targets, so its field is looked up once. */
const writers = new WeakMap<Call, ReturnType<Call['fields']['writer']>>();

function writerIn(call: Call<Assignment>) {
  const writer = writers.get(call) ?? call.fields.writer(call.kind, call.value.field);
  writers.set(call, writer);
  return writer;
}

const text = (most: number): ValueType<string> => ({
  description: `text of at most ${most} characters`,
  parse: (typed) => ([...typed.trim()].length <= most ? typed.trim() : undefined),
});

const orNone = <Value>({ description, parse }: ValueType<Value>): ValueType<Value | null> => ({
  description: `${description}, or none`,
  parse: (typed, call) => (fold(typed) === 'none' ? null : parse(typed, call)),
});

const color: ValueType<string> = {
  description: 'a color such as #ff8800, or none',
  parse(typed) {
    if (fold(typed) === 'none') return '#000000';
    return /^#?[\da-f]{6}$/i.test(typed) ? `#${typed.slice(-6).toLowerCase()}` : undefined;
  },
};

const seconds: ValueType<number> = {
  description: pace.description,
  async parse(typed, call) {
    const ms = (await pace.parse(typed, call)) ?? 0;
    if (ms > LONGEST_SLOWMODE) throw new Refusal('Slowmode can be at most 6 hours.');
    return Math.round(ms / 1000);
  },
};

const hasTopic = (channel: GuildBasedChannel) =>
  channel.isThreadOnly() || (channel.isTextBased() && !channel.isVoiceBased());

/** Discord would change it so, and an undo would take that for somebody else's change. */
function channelName(channel: GuildBasedChannel, name: string): string {
  return hasTopic(channel) ? name.toLowerCase().replace(/\s+/g, '-') : name;
}

const isEveryone = (role: Role) => role.id === role.guild.id && 'everyone has that role';

export default tome('editing', { description: 'Changing the fields of things' }, (t) => {
  t.action('set', {
    description: 'Sets a field: FIELD=VALUE. `none` clears it',
    examples: ['@Events set:mentionable=on for:5m', 'here set:topic="Be kind"'],
    synonyms: ['topic', 'editrole'],
    kind: [],
    value: assignment,
    plainText: true,
    permission: 'none',
    done: 'Set $ for',
    implied: 'here',
    alwaysEnds: true,
    needs: (call) => writerIn(call).needs,
    state: (call) => writerIn(call).state,
    alsoDoes: (call) => [writerIn(call).alsoDoes(call.value.to)],
    skip: (item, call) => writerIn(call).skip(item, call.value.to),
    read: (item, call) => writerIn(call).read(item),
    want: (item, call) => writerIn(call).want(item, call.value.to),
    write: (item, state, call) => writerIn(call).write(item, state, call.auditReason),
  });

  t.field('nickname', {
    kind: 'members',
    set: {
      value: orNone(text(32)),
      permission: 'ManageNicknames',
      state: 'nickname',
      alsoDoes: (nickname) => (nickname === null ? 'unrename' : 'rename'),
      write: (member, nickname, { auditReason }) =>
        member.setNickname(nickname as string | null, auditReason),
    },
  });

  for (const [field, value] of [
    ['name', text(100)],
    ['mentionable', 'boolean'],
    ['hoist', 'boolean'],
  ] as const) {
    t.field(field, {
      kind: 'roles',
      ...(field === 'hoist' && { read: (role: Role) => role.hoist }),
      set: {
        value,
        permission: 'ManageRoles',
        skip: isEveryone,
        write: (role, state, { auditReason }) => role.edit({ [field]: state, reason: auditReason }),
      },
    });
  }
  t.field('color', {
    kind: 'roles',
    set: {
      value: color,
      permission: 'ManageRoles',
      skip: (role) =>
        isEveryone(role) || (Boolean(role.colors?.secondaryColor) && 'has a gradient'),
      write: (role, hex, { auditReason }) =>
        role.setColors({ primaryColor: hex as `#${string}` }, auditReason),
    },
  });

  const editing = (
    setting: string,
    value: ValueType | 'boolean',
    permission: 'ManageChannels' | 'ManageThreads' = 'ManageChannels',
  ) => ({
    value,
    permission,
    write: (channel: GuildBasedChannel, state: Json, { auditReason }: { auditReason: string }) =>
      channel.edit({ [setting]: state, reason: auditReason }),
  });
  t.field('name', {
    kind: 'channels',
    set: {
      ...editing('name', text(100)),
      want: (channel, name) => channelName(channel, name as string),
    },
  });
  t.field('topic', {
    kind: 'channels',
    set: {
      ...editing('topic', orNone(text(1024))),
      skip: (channel) => !hasTopic(channel) && 'has no topic',
      read: (channel) => ('topic' in channel && channel.topic) || null,
    },
  });
  t.field('nsfw', {
    kind: 'channels',
    read: (channel) => 'nsfw' in channel && Boolean(channel.nsfw),
    set: {
      ...editing('nsfw', 'boolean'),
      skip: ({ type }) => type === ChannelType.GuildCategory && 'a category',
    },
  });
  t.field('name', {
    kind: 'threads',
    set: {
      ...editing('name', text(100), 'ManageThreads'),
      skip: ({ archived }) => Boolean(archived) && 'archived',
    },
  });
  for (const [kind, permission] of [
    ['channels', 'ManageChannels'],
    ['threads', 'ManageThreads'],
  ] as const) {
    t.field('slowmode', {
      kind,
      read: slowmodeOf,
      set: {
        ...editing('rateLimitPerUser', seconds, permission),
        state: 'slowmode',
        alsoDoes: () => 'slowmode',
        skip: whyNoSlowmode,
      },
    });
  }
});
