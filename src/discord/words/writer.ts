import type { Message, User } from 'discord.js';

/**
 * Who answers for a message: its author, or the member whose own app posted it. Such an app is not
 * in the server, so nothing can be done about it.
 */
export function writerOf({ author, interactionMetadata }: Message): User {
  const owners = interactionMetadata?.authorizingIntegrationOwners;
  // Not the user of the interaction, who may only have pressed a button under the app's message.
  return (owners && !owners.guildId && owners.user) || author;
}

/** Undefined for a webhook's message, which no member answers for. */
export function writerIdOf(message: Message): string | undefined {
  return message.webhookId && !message.interactionMetadata ? undefined : writerOf(message).id;
}
