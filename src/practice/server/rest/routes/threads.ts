import {
  ChannelType,
  type RESTGetAPIGuildThreadsResult,
  ThreadAutoArchiveDuration,
} from 'discord-api-types/v10';
import { z } from 'zod';
import type { GuildChannel } from '../../model/guild-channel.js';
import type { Message } from '../../model/message.js';
import { messagePayload } from '../../model/message-payload.js';
import { compareIds } from '../../model/snowflakes.js';
import { Thread, type ThreadStart } from '../../model/thread.js';
import { type Call, Created, moment, type Routes, snowflake } from '../call.js';
import { changesFrom, messageBody } from '../message-body.js';
import { refuse, refuseField } from '../refusal.js';

export const slowmode = z.int().min(0).max(21_600);

const name = z.string().min(1).max(100);
const tagIds = z.array(snowflake).max(5).optional();
const settings = {
  invitable: z.boolean().optional(),
  auto_archive_duration: z.enum(ThreadAutoArchiveDuration).nullish(),
  rate_limit_per_user: slowmode.nullish(),
};
const startBody = z.object({ name, type: z.enum(ChannelType).optional(), ...settings });
const postBody = startBody.extend({ message: messageBody, applied_tags: tagIds });
const editBody = z.strictObject({
  name: name.optional(),
  archived: z.boolean().optional(),
  locked: z.boolean().optional(),
  applied_tags: tagIds,
  ...settings,
});
const archiveQuery = z.object({
  before: moment.optional(),
  limit: z.coerce.number().int().min(2).max(100).default(50),
});
const joinedQuery = archiveQuery.extend({ before: snowflake.optional() });
const memberQuery = z.object({ with_member: z.stringbool().default(false) });

export function editThread(call: Call, thread: Thread): void {
  const body = call.body(editBody);
  const { applied_tags, auto_archive_duration, rate_limit_per_user, ...plain } = body;
  if (thread.archived && body.archived !== false) refuse(50083);
  // An unlocked thread can be woken by anyone who may write in it, and changed by its creator.
  const onlyUnarchives = body.archived === false && Object.keys(body).length === 1;
  const moderates = thread.locked || body.locked !== undefined || rate_limit_per_user !== undefined;
  if (moderates || (!onlyUnarchives && thread.owner !== call.world.bot)) call.need('ManageThreads');
  else if (!call.may('ManageThreads')) call.need('SendMessages');
  needTags(thread.parent, applied_tags);
  const changes = {
    ...plain,
    tagIds: applied_tags ?? thread.tagIds,
    autoArchiveMinutes: auto_archive_duration ?? thread.autoArchiveMinutes,
    slowmode: rate_limit_per_user === undefined ? thread.slowmode : (rate_limit_per_user ?? 0),
  };
  thread.guild.auditLog.edit(thread, call.blame, () => thread.edit(changes));
}

function threadSettings({ world }: Call, body: z.infer<typeof startBody>): ThreadStart {
  return {
    name: body.name,
    owner: world.bot,
    invitable: body.invitable ?? true,
    slowmode: body.rate_limit_per_user ?? 0,
    autoArchiveMinutes: body.auto_archive_duration ?? ThreadAutoArchiveDuration.OneWeek,
  };
}

function startThread(call: Call, from?: Message): Created {
  const parent = call.guildChannel;
  if (parent.kind === 'forum' && !from) return startPost(call, parent);
  const body = call.body(startBody);
  const hidden = !from && (body.type ?? ChannelType.PrivateThread) === ChannelType.PrivateThread;
  if (parent.kind !== 'text' && (parent.kind !== 'announcement' || hidden)) refuse(50024);
  call.need(hidden ? 'CreatePrivateThreads' : 'CreatePublicThreads');
  if (from && parent.guild.threads.has(from.id)) refuse(160004);
  const thread = Thread.start(parent, { ...threadSettings(call, body), private: hidden, from });
  return new Created(parent.guild.auditLog.created(thread, call.blame).payload());
}

function startPost(call: Call, forum: GuildChannel): Created {
  call.need('SendMessages');
  const body = call.body(postBody);
  needTags(forum, body.applied_tags);
  const first = changesFrom(call, body.message);
  const post = Thread.start(forum, {
    ...threadSettings(call, body),
    tagIds: body.applied_tags ?? [],
  });
  forum.guild.auditLog.created(post, call.blame);
  const message = post.post(call.world.bot, { ...first, id: post.id });
  return new Created({ ...post.payload(), message: messagePayload(message) });
}

function needTags({ tags }: GuildChannel, ids: string[] = []): void {
  if (ids.some((id) => !tags.some((tag) => tag.id === id)))
    refuseField('applied_tags', 'Unknown tag');
}

function addMember(call: Call): void {
  const { thread, user, world } = call;
  call.needUnarchived();
  call.need('SendMessages');
  if (!thread.guild.members.get(user.id)) refuse(10007);
  if (!thread.parent.allows(user, 'ViewChannel')) refuse(50001);
  if (thread.private && !thread.invitable && thread.owner !== world.bot) call.need('ManageThreads');
  thread.addMember(user);
}

function listing({ world }: Call, threads: Thread[]): RESTGetAPIGuildThreadsResult {
  return {
    threads: threads.map((thread) => thread.payload()),
    members: threads
      .filter((thread) => thread.members.has(world.bot))
      .map((thread) => thread.memberPayload(world.bot)),
  };
}

function archivedThreads(call: Call, hidden: boolean): Thread[] {
  call.need('ReadMessageHistory');
  return call.guildChannel.threads.filter((thread) => thread.archived && thread.private === hidden);
}

const page = (call: Call, threads: Thread[], limit: number) => ({
  ...listing(call, threads.slice(0, limit)),
  has_more: threads.length > limit,
});

function latestArchived(call: Call, hidden: boolean) {
  if (hidden) call.need('ManageThreads');
  const { before, limit } = call.query(archiveQuery);
  const threads = archivedThreads(call, hidden)
    .filter((thread) => before === undefined || thread.archiveChangedAt < before)
    .sort((a, b) => b.archiveChangedAt - a.archiveChangedAt);
  return page(call, threads, limit);
}

export const threadRoutes: Routes = {
  'POST /channels/:channel/threads': (call) => startThread(call),
  'POST /channels/:channel/messages/:message/threads': (call) => startThread(call, call.message),

  'GET /guilds/:guild/threads/active': (call) =>
    page(call, call.guild.activeThreads, Number.POSITIVE_INFINITY),
  'GET /channels/:channel/threads/archived/public': (call) => latestArchived(call, false),
  'GET /channels/:channel/threads/archived/private': (call) => latestArchived(call, true),

  'GET /channels/:channel/users/@me/threads/archived/private': (call) => {
    const { before, limit } = call.query(joinedQuery);
    const threads = archivedThreads(call, true)
      .filter((thread) => thread.members.has(call.world.bot))
      .filter((thread) => before === undefined || compareIds(thread.id, before) < 0)
      .sort((a, b) => compareIds(b.id, a.id));
    return page(call, threads, limit);
  },

  'GET /channels/:channel/thread-members': (call) => {
    const { thread, world } = call;
    if (!world.privilegedIntents.members) refuse(50001);
    const { with_member } = call.query(memberQuery);
    return [...thread.members].map((user) => thread.memberPayload(user, with_member));
  },

  'GET /channels/:channel/thread-members/:user': (call) => {
    const { thread, user } = call;
    if (!thread.members.has(user)) refuse(10007);
    return thread.memberPayload(user, call.query(memberQuery).with_member);
  },

  'PUT /channels/:channel/thread-members/@me': (call) => {
    call.needUnarchived();
    call.thread.addMember(call.world.bot);
  },

  'PUT /channels/:channel/thread-members/:user': addMember,

  'DELETE /channels/:channel/thread-members/@me': (call) => {
    call.needUnarchived();
    call.thread.removeMember(call.world.bot);
  },

  'DELETE /channels/:channel/thread-members/:user': (call) => {
    const { thread, user, world } = call;
    call.needUnarchived();
    if (!thread.private || thread.owner !== world.bot) call.need('ManageThreads');
    thread.removeMember(user);
  },
};
