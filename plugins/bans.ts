import {
  type ActionCall,
  type Context,
  escapeText,
  findMembers,
  fold,
  holds,
  tome,
} from 'arcana-bot';
import { AuditLogEvent, GuildBan, type GuildMember } from 'discord.js';
import { BanList } from './lib/ban-list.js';
import { folded } from './lib/folded.js';

const DAY = 86_400_000;
const AUDIT_LOG_LIFE = 45 * DAY;
const PAGE = 100;

type BanCall = ActionCall<unknown, unknown, unknown, unknown, { erase?: number }>;

const erasure = ({ options }: BanCall) => Math.round((options.erase ?? 0) / 1000);

/** The latest ban of each user that Discord's audit log still holds. */
async function audited({ guild, client }: Context) {
  const bans = new Map<string | null, { by: string | null; at: number }>();
  let before: string | undefined;
  do {
    const { entries } = await guild.fetchAuditLogs({
      type: AuditLogEvent.MemberBanAdd,
      limit: PAGE,
      before,
    });
    for (const { targetId, executorId, reason, createdTimestamp: at } of entries.values()) {
      // The bot's own entries name their caster in the reason.
      const caster =
        executorId === client.user.id ? /^\S+ \((\d+)\)/.exec(reason ?? '')?.[1] : undefined;
      if (!bans.has(targetId)) bans.set(targetId, { by: caster ?? executorId, at });
    }
    before = entries.size === PAGE ? entries.lastKey() : undefined;
  } while (before);
  return bans;
}

export default tome('bans', { description: 'Banning and unbanning' }, (t) => {
  const list = new BanList();
  t.on('guildAvailable', (_, guild) => list.forget(guild));

  const bans = t.kind<GuildBan>('bans', {
    id: (ban) => ban.user.id,
    label: ({ user }) => user.username ?? user.id,
    line: ({ user, reason }) =>
      `${escapeText(user.username)} (${user.id})${reason ? ` · ${escapeText(reason)}` : ''}`,
    confidential: true,
    fields: { id: (ban) => ban.user.id, reason: (ban) => ban.reason },
    // A lifted ban must be found too, so that lifting it can be undone.
    find: async (ids, call) =>
      (await findMembers(call, ids)).map(
        ({ id, guild }) =>
          guild.bans.cache.get(id) ??
          Reflect.construct(GuildBan, [call.client, { user: { id } }, guild]),
      ),
    is: (thing) => thing instanceof GuildBan,
  });

  const erase = t.refinement('erase', {
    description:
      "Also deletes the banned users' messages of this long, up to 7 days. That is not undone",
    examples: ['ban @x erase:1d'],
    synonyms: ['delete-messages', 'days'],
    value: 'duration',
  });

  const banState = {
    state: 'banned',
    permission: 'BanMembers',
    reachesAbsent: true,
    freeText: true,
    read: ({ guild, user }: GuildMember | GuildBan) => list.has(guild, user.id),
    write: ({ guild, user }: GuildMember | GuildBan, banned: boolean, call: BanCall) =>
      banned
        ? guild.bans.create(user.id, {
            reason: call.auditReason,
            deleteMessageSeconds: erasure(call),
          })
        : guild.bans.remove(user.id, call.auditReason),
  } as const;

  t.action('ban', {
    ...banState,
    description: 'Bans members, or by id users who are not in the server',
    examples: [
      'ban @x posting scams',
      'members joined:15m created:1d ban reason:raid',
      '@x ban for:7d',
    ],
    synonyms: ['tempban', 'massban', 'hackban'],
    kind: 'members',
    refinements: [erase],
    done: 'Banned',
    already: 'already banned',
    confirm: 'unnamed',
    alwaysEnds: true,
    check({ options, note }) {
      if (options.erase) note('Erased messages cannot be brought back, and leave no transcript.');
      return (options.erase ?? 0) > 7 * DAY && '`erase:` reaches back at most 7 days.';
    },
    // A ban that ends within minutes is a kick.
    alsoDoes: ({ options }) => [
      (options.for ?? DAY) <= 5 * 60_000 && 'kick',
      Boolean(options.erase) && 'purge',
    ],
    want: () => true,
    batch: {
      size: 200,
      group: (_, call) => holds(call, 'bot', 'ManageGuild') && 'all',
      async apply(members, call) {
        const ids = members.map(({ id }) => id);
        const options = { reason: call.auditReason, deleteMessageSeconds: erasure(call) };
        const { bannedUsers } = await call.guild.bans.bulkCreate(ids, options);
        return members.filter(({ id }) => !bannedUsers.includes(id));
      },
    },
  });

  t.action('unban', {
    ...banState,
    description: 'Lifts bans',
    examples: ['bans name:bob unban', 'unban 123456789012345678'],
    kind: [bans, 'members'],
    done: 'Unbanned',
    already: 'not banned',
    want: () => false,
  });

  t.ritual(
    'softban who',
    '$who ban erase:1d for:10s',
    'Removes a member and erases a day of their messages, but lets them come back',
  );

  t.chapter({ kind: bans }, (c) => {
    c.type('bans', {
      description: "The server's bans, by age of account. For the latest, use `within:`",
      examples: ['bans count'],
      synonyms: ['banned', 'banlist'],
      permission: 'BanMembers',
      async get({ guild }) {
        const all = await list.all(guild);
        // The event of a ban does not bring its reason.
        if (!all.some((ban) => ban.partial)) return all;
        list.forget(guild);
        return list.all(guild);
      },
    });
    c.filter('contains', {
      description: 'Bans whose reason contains this text',
      examples: ['bans contains:raid unban'],
      value: folded,
      test: ({ reason }, { value }) => fold(reason ?? '').includes(value),
    });
  });

  t.chapter({ kind: bans, permission: 'ViewAuditLog' }, (c) => {
    c.filter('by', {
      description: 'Bans that this member made in the last 45 days',
      examples: ['bans by:@mod'],
      value: 'member',
      prepare: audited,
      test: ({ user }, { value }, log) => log.get(user.id)?.by === value.id,
    });
    c.filter('within', {
      description: 'Bans made within this long, as far as 45 days back',
      examples: ['bans within:1h unban'],
      value: 'duration',
      prepare: audited,
      test: ({ user }, { value, now }, log) => (log.get(user.id)?.at ?? 0) >= now - value,
    });
    c.filter('older', {
      description: 'Bans older than this. Discord dates them only 45 days back',
      examples: ['bans older:30d'],
      value: 'duration',
      prepare(call) {
        if (call.value > AUDIT_LOG_LIFE)
          call.note('Discord dates bans only 45 days back, so none is known to be that old.');
        return audited(call);
      },
      test: ({ user }, { value, now }, log) =>
        (log.get(user.id)?.at ?? now - AUDIT_LOG_LIFE - 1) < now - value,
    });
  });
});
