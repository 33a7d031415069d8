import type { GuildMember, Message, PartialGuildMember, PartialMessage } from 'discord.js';
import type { WardEvent, Wards } from '../automation/wards.js';
import { Recent } from './recent.js';
import { unlessUnknown } from './roster.js';
import type { Surroundings } from './scene.js';

/** Tells the wards what happens, apart from what the bot itself has done. */
export function feedWards(
  { client, transport, clock }: Surroundings,
  wards: Wards,
  track: (work: Promise<unknown> | undefined) => void,
): void {
  const edits = new Recent<null>(1000);

  function ofMessage(event: WardEvent, message: Message | PartialMessage, key?: string): void {
    const { guildId, channelId, id } = message;
    if (!guildId) return;
    wards.notice({
      event,
      serverId: guildId,
      channelId,
      channel: message.channel,
      key: key ?? id,
      subject: { kind: 'messages', id: `${channelId}/${id}`, item: message },
    });
  }

  function ofMember(
    event: WardEvent,
    member: GuildMember | PartialGuildMember,
    at: unknown,
    channelId?: string,
  ) {
    const { guild, id } = member;
    const channel = channelId && guild.channels.cache.get(channelId);
    const subject = { kind: 'members', id, item: member };
    wards.notice({ event, serverId: guild.id, channelId, channel, key: `${id}:${at}`, subject });
  }

  /** For events that have no id, and can happen again in the same millisecond of a still clock. */
  let count = 0;
  const moment = () => `${clock.now()}.${Date.now()}.${count++}`;

  client.on('messageCreate', (message) => {
    if (!wards.watches(message.guildId, 'message')) return;
    if (message.author.id !== client.user?.id && !message.system) ofMessage('message', message);
  });

  // Pins and link previews are updates too, but leave the text and its time of editing alone.
  client.on('messageUpdate', (old, message) => {
    const { guildId, author, editedTimestamp, id, content } = message;
    if (!wards.watches(guildId, 'edit') || !author || author.id === client.user?.id) return;
    const isFresh = editedTimestamp !== null && clock.now() - editedTimestamp < 60_000;
    if (old.partial ? !isFresh : old.content === content) return;
    const key = `${id}:${editedTimestamp}:${old.partial ? '' : moment()}`;
    if (edits.isNew(key, null)) ofMessage('edit', message, key);
  });

  client.on('messageReactionAdd', ({ message }, user) => {
    if (!wards.watches(message.guildId, 'reaction') || user.id === client.user?.id) return;
    const tell = (whole?: Message) =>
      whole && ofMessage('reaction', whole, `${whole.id}:${moment()}`);
    if (message.partial) track(message.fetch().catch(unlessUnknown).then(tell));
    else tell(message);
  });

  client.on('guildMemberAdd', (member) => {
    if (wards.watches(member.guild.id, 'join')) ofMember('join', member, member.joinedTimestamp);
  });

  client.on('guildMemberRemove', (member) => {
    const { guild, id } = member;
    if (id === client.user?.id || transport.caused('leave', guild.id, id)) return;
    if (wards.watches(guild.id, 'leave')) ofMember('leave', member, moment());
  });

  client.on('voiceStateUpdate', (old, { guild, id, member, channelId }) => {
    if (old.channelId === channelId || !member || transport.caused('voice', guild.id, id)) return;
    if (wards.watches(guild.id, 'voice'))
      ofMember('voice', member, moment(), channelId ?? old.channelId ?? undefined);
  });
}
