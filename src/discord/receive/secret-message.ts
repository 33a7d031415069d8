import type { Message } from 'discord.js';

const UNKNOWN_MESSAGE = 10008;

/**
 * Deletes a message that sets a secret. The copy in memory is changed at once, as wards, tomes and
 * transcripts read that. Resolves to whether the message has gone.
 */
export async function removeSecret(message: Message, concealed: string): Promise<boolean> {
  message.content = concealed;
  message.embeds = [];
  if (!message.deletable) return false;
  return message.delete().then(
    () => true,
    (error: { code?: unknown }) => error.code === UNKNOWN_MESSAGE,
  );
}
