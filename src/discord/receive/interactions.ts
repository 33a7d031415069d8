import {
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  type MessageComponentInteraction,
  MessageFlags,
} from 'discord.js';
import { Cast } from '../../bot/run/cast.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import { Recent } from '../client/recent.js';
import { DiscordLink } from '../send/server-link.js';
import { messageOptions, SlashOutlet } from '../send/slash-outlet.js';
import { choicesFor, withoutDescriptions } from './autocomplete.js';
import { isOurs } from './commands.js';
import type { Reception } from './inbox.js';

type Command = AutocompleteInteraction | ChatInputCommandInteraction;

/** Slash commands, their autocomplete, and the buttons and menus of answers. */
export class Interactions {
  readonly #seen = new Recent<null>(1000);

  constructor(private readonly reception: Reception) {}

  async receive(interaction: Interaction): Promise<void> {
    if (!this.#seen.isNew(interaction.id, null)) return;
    if (interaction.isMessageComponent()) return this.#use(interaction);
    if (!interaction.isChatInputCommand() && !interaction.isAutocomplete()) return;
    if (!isOurs(interaction.commandName) || this.reception.casts.closed) return;
    return interaction.isAutocomplete() ? this.#suggest(interaction) : this.#cast(interaction);
  }

  async #use(interaction: MessageComponentInteraction): Promise<void> {
    const chosen = interaction.isStringSelectMenu() ? interaction.values[0] : undefined;
    const { controls } = this.reception.services;
    const response = controls.use(interaction.customId, interaction.user.id, chosen);
    if (typeof response === 'string') {
      await interaction.reply({ content: response, flags: MessageFlags.Ephemeral });
    } else if (response) await interaction.update(messageOptions(response));
  }

  async #cast(interaction: ChatInputCommandInteraction): Promise<void> {
    const { casts, castRate } = this.reception;
    const server = this.#linkFor(interaction);
    const given = String(interaction.options.data[0]?.value ?? '');
    const text = unwrap(this.#spellOf(interaction, given));
    const outlet = new SlashOutlet(interaction, server);
    const objection = castRate.objection(`${server.serverId} ${server.user.id}`, text);
    if (objection === undefined) {
      await casts.start({ text, sourceId: interaction.id, server, outlet });
    } else {
      await outlet.send({ content: objection || 'Slow down.', private: true });
    }
    await outlet.close();
  }

  async #suggest(interaction: AutocompleteInteraction): Promise<void> {
    const { commandName, id } = interaction;
    const server = this.#linkFor(interaction);
    const text = this.#spellOf(interaction, interaction.options.getFocused());
    const cast = new Cast({ text, sourceId: id, server }, this.reception.services);
    await interaction.respond(await choicesFor(cast, leadOf(commandName)));
  }

  #spellOf({ commandName, guildId }: Command, given: string): string {
    const prefix = this.reception.services.settings.prefix(guildId ?? undefined);
    const text = withoutDescriptions(given).trimStart();
    // People type the prefix from habit. One that could begin a spell has to stay.
    const hasPrefix = text.startsWith(prefix) && !/^[\p{L}<@#]/u.test(prefix);
    return leadOf(commandName) + (hasPrefix ? text.slice(prefix.length) : text);
  }

  #linkFor(interaction: Command): DiscordLink {
    const { user, channelId, id } = interaction;
    const member = interaction.inCachedGuild() ? interaction.member : undefined;
    return new DiscordLink(this.reception.surroundings, { user, member, channelId, spellId: id });
  }
}

/** The start of the spell that a command stands for: `/undo 3` casts `undo 3`. */
function leadOf(command: string): string {
  return command === 'cast' ? '' : `${command} `;
}
