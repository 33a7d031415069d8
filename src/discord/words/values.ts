import {
  GuildMember,
  Message,
  PermissionFlagsBits,
  type PermissionsString,
  type Role,
} from 'discord.js';
import { SUBJECT_GONE } from '../../bot/model/request.js';
import type { TomeBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { nearestOf } from '../../spell/syntax/spelling.js';
import { code, fold, shorten } from '../../spell/syntax/text.js';
import type { Call } from '../../spell/words/call.js';
import type { Context } from '../../spell/words/context.js';
import { isAbsent } from '../server/access.js';
import {
  channelsNamed,
  isId,
  learnThreadsNamed,
  linkIn,
  membersNamed,
  readableMessage,
  rolesNamed,
  sole,
  visibleChannel,
} from '../server/lookup.js';
import { serverOf } from '../server/server-view.js';
import { parseTimezone } from './timezone.js';
import { findMembers } from './tome-helpers.js';
import { writerOf } from './writer.js';

/** Autocomplete looks no further, so that it stays quick in a huge server. */
const MOST_MEMBERS_SCANNED = 10_000;

const PERMISSIONS = new Map<string, PermissionsString>([
  ...(Object.keys(PermissionFlagsBits) as PermissionsString[]).map(
    (name) => [name.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase(), name] as const,
  ),
  ['manage-server', 'ManageGuild'],
  ['timeout-members', 'ModerateMembers'],
]);

const idIn = (text: string, mark: string) => {
  const id = new RegExp(`^(?:<${mark}(\\d+)>|(\\d+))$`).exec(text)?.slice(1).join('');
  return id && isId(id) ? id : undefined;
};

/** What `this` points at, if it is still there. */
export async function subjectOf(call: Context): Promise<unknown> {
  const { subject } = serverOf(call);
  if (!subject) throw new Refusal('`this` means the message that you reply to, and there is none.');
  const kind = call.cast.vocabulary.kind(subject.kind);
  return subject.item ?? (await kind?.find?.([subject.id], call))?.[0];
}

function unknown(what: string, text: string, names: readonly string[] = []): never {
  const [near] = nearestOf(fold(text), names.map(fold));
  const hint = near ? ` Did you mean ${code(near)}?` : '';
  throw new Refusal(`I find no ${what} ${code(shorten(text, 90))} in this server.${hint}`);
}

const MENTIONS = { role: /^<@&/, member: /^<@(?!&)/, channel: /^<#/ };

function refuseOtherMention(text: string, wanted: keyof typeof MENTIONS): void {
  for (const [given, mark] of Object.entries(MENTIONS)) {
    if (given !== wanted && mark.test(text)) {
      throw new Refusal(`That is a ${given}, and I need a ${wanted} here.`);
    }
  }
}

async function parseMessage(text: string, call: Call): Promise<Message<true> | undefined> {
  const server = serverOf(call);
  if (fold(text) === 'this') {
    const subject = await subjectOf(call);
    if (subject instanceof Message) return subject;
    throw new Refusal(subject ? '`this` is not a message here.' : SUBJECT_GONE);
  }
  const [channelId = server.channelId, id = idIn(text, '')] = linkIn(server, text);
  return id
    ? ((await readableMessage(server, channelId, id)) ?? unknown('message', text))
    : undefined;
}

/** The subject, if it is a member or stands for one, as a case stands for its target. */
async function memberMeantByThis(call: Call): Promise<GuildMember | undefined> {
  const kind = call.cast.vocabulary.kind(serverOf(call).subject?.kind);
  if (kind?.name === 'members') return (await subjectOf(call)) as GuildMember | undefined;
  if (kind?.standsFor?.kind !== 'members') return undefined;
  const subject = await subjectOf(call);
  const meant = subject && (await kind.standsFor.of(subject, call));
  if (meant instanceof GuildMember) return meant;
  throw new Refusal(`This ${kind.singular} is not about a member.`);
}

async function parseMember(text: string, call: Call): Promise<GuildMember | undefined> {
  const server = serverOf(call);
  const byId = async (id: string) => (await findMembers(call, [id]))[0];
  refuseOtherMention(text, 'member');
  if (fold(text) === 'me') return call.caster;
  if (fold(text) === 'actor' && call.event?.actorId) return byId(call.event.actorId);
  if (fold(text) === 'this' || linkIn(server, text)[1]) {
    const meant = fold(text) === 'this' && (await memberMeantByThis(call));
    if (meant) return meant;
    const message = await parseMessage(text, call);
    if (!message) return undefined;
    const writer = writerOf(message);
    return server.guild.members.cache.get(writer.id) ?? byId(writer.id);
  }
  const id = idIn(text, '@!?');
  if (!id) {
    return (
      sole(text, await membersNamed(server, text.replace(/^@/, ''))) ?? unknown('member', text)
    );
  }
  if (server.guild.roles.cache.has(id)) refuseOtherMention(`<@&${id}>`, 'member');
  const member = await byId(id);
  const mayBeMessage = member && isAbsent(member) && id === text;
  const message = mayBeMessage && (await readableMessage(server, server.channelId, id));
  return message ? byId(writerOf(message).id) : member;
}

function parseRole(text: string, call: Call): Role {
  const { cache } = call.guild.roles;
  refuseOtherMention(text, 'role');
  const role = cache.get(idIn(text, '@&') ?? '') ?? sole(text, rolesNamed(serverOf(call), text));
  const names = cache.map(({ name }) => name);
  return role ?? unknown('role', text, names);
}

async function parseChannel(text: string, call: Call) {
  const server = serverOf(call);
  refuseOtherMention(text, 'channel');
  const isHere = /^(here|this)$/i.test(text);
  const id = isHere ? server.channelId : (idIn(text, '#') ?? linkIn(server, text)[0]);
  if (!id) await learnThreadsNamed(server, text);
  const channel = id ? await visibleChannel(server, id) : sole(text, channelsNamed(server, text));
  return channel ?? unknown('channel', text, visibleNames(call));
}

function visibleNames(call: Call): string[] {
  const { caster } = serverOf(call);
  return call.guild.channels.cache
    .filter(({ id }) => caster.sees(id, false))
    .map(({ name }) => name);
}

function* memberNames({ guild }: Call, typed: string): Generator<string> {
  let scanned = 0;
  for (const { user } of guild.members.cache.values()) {
    if (++scanned > MOST_MEMBERS_SCANNED) return;
    if (user.username?.startsWith(typed) || typed === '') yield user.username;
  }
}

function roleNames({ guild }: Call): string[] {
  return guild.roles.cache.filter(({ id }) => id !== guild.id).map(({ name }) => name);
}

const store = ({ id }: { id: string }) => id;

export function defineValues(t: TomeBuilder): void {
  t.value('member', {
    description: 'a member: a mention, an id or a name',
    kind: 'members',
    keywords: ['me', 'this'],
    parse: parseMember,
    suggest: memberNames,
    store: ({ id }) => `<@${id}>`,
  });
  t.value('role', {
    description: 'a role: a mention, an id or a name',
    kind: 'roles',
    parse: parseRole,
    suggest: roleNames,
    store,
  });
  t.value('channel', {
    description: 'a channel: a mention, an id or a name',
    kind: 'channels',
    keywords: ['here'],
    parse: parseChannel,
    suggest: visibleNames,
    store,
  });
  t.value('message', {
    description: 'a message: a link, an id, or `this` in a reply',
    kind: 'messages',
    keywords: ['this'],
    parse: parseMessage,
    store: ({ url }) => url,
  });
  t.value<Role | GuildMember>('audience', {
    description: 'a role or a member',
    kind: 'members',
    keywords: ['me', 'this'],
    suggest: roleNames,
    store,
    parse(text, call) {
      const isRole =
        call.guild.roles.cache.has(text) || rolesNamed(serverOf(call), text).length > 0;
      return isRole || text.startsWith('<@&') ? parseRole(text, call) : parseMember(text, call);
    },
  });
  t.value('permission', {
    description: 'a permission such as ban-members',
    suggest: () => PERMISSIONS.keys(),
    parse(text) {
      const squeeze = (name: string) => fold(name).replace(/[\s_\p{Pd}]/gu, '');
      const [, found] = [...PERMISSIONS].find(([name]) => squeeze(name) === squeeze(text)) ?? [];
      const [near] = [...PERMISSIONS.keys()].filter((name) => name.includes(fold(text)));
      const hint = near ?? nearestOf(fold(text), PERMISSIONS.keys())[0];
      if (found || !hint) return found;
      throw new Refusal(`${code(shorten(text, 40))} is no permission. Did you mean ${code(hint)}?`);
    },
  });
  t.value('timezone', {
    description: 'a time zone such as Europe/Berlin or UTC',
    parse: parseTimezone,
    suggest: () => Intl.supportedValuesOf('timeZone'),
    store: (zone) => zone,
  });
}
