import { type Interaction, MessageFlags, type RepliableInteraction } from 'discord.js';
import type { Subject } from '../../bot/model/server-view.js';
import { DiscordLink } from '../send/server-link.js';
import { SlashOutlet } from '../send/slash-outlet.js';
import { type Course, castAsked, type Reception } from './reception.js';

/** The server as the member who interacts sees it. */
export function linkFor(
  { surroundings }: Reception,
  interaction: Interaction,
  subject?: Subject,
): DiscordLink {
  const { user, channelId, id } = interaction;
  const member = interaction.inCachedGuild() ? interaction.member : undefined;
  return new DiscordLink(surroundings, {
    user,
    member,
    channelId: channelId ?? '',
    spellId: id,
    subject,
  });
}

/** Casts a spell as the member who interacts, and answers the interaction. */
export async function castFor(
  reception: Reception,
  interaction: RepliableInteraction,
  server: DiscordLink,
  text: string,
  isPrivate = false,
  course?: Course,
): Promise<void> {
  const outlet = new SlashOutlet(interaction, server, isPrivate);
  const objection = reception.castRate.objection(`${server.serverId} ${server.user.id}`, text);
  if (objection === undefined) {
    await castAsked(reception, { text, sourceId: interaction.id, server, outlet }, course);
  } else {
    await outlet.send({ content: objection || 'Slow down.', private: true });
  }
  await outlet.close();
}

/** Answers with a sentence that only the one who interacts can see. */
export async function whisper(interaction: RepliableInteraction, content: string): Promise<void> {
  await interaction.reply({
    content,
    flags: MessageFlags.Ephemeral,
    allowedMentions: { parse: [] },
  });
}
