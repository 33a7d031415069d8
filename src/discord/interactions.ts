import {
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  type Interaction,
  type MessageComponentInteraction,
  MessageFlags,
} from 'discord.js';
import { Cast } from '../bot/cast.js';
import { complete } from '../bot/complete.js';
import { unwrap } from '../spell/scanner.js';
import { shorten } from '../spell/text.js';
import { isOurs } from './commands.js';
import type { Reception } from './inbox.js';
import { Recent } from './recent.js';
import { DiscordScene } from './scene.js';
import { optionsOf, SlashOutlet } from './slash-outlet.js';

const LONGEST_CHOICE = 100;
/** Whoever types on after picking a choice gets its whole label, so this part must be removable. */
const DESCRIPTION = / ‹[^›]*›/g;
/** Its value is harmless, as a spell that was cut short might not be. */
const TOO_LONG = {
  name: 'Over 100 characters, so no more suggestions. Type on, and send it without picking this.',
  value: 'grimoire',
};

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
    } else if (response) await interaction.update(optionsOf(response));
  }

  async #cast(interaction: ChatInputCommandInteraction): Promise<void> {
    const { casts, throttle } = this.reception;
    const scene = this.#sceneOf(interaction);
    const given = String(interaction.options.data[0]?.value ?? '');
    const text = unwrap(this.#spellOf(interaction, given));
    const outlet = new SlashOutlet(interaction, scene);
    const objection = throttle.objection(`${scene.serverId} ${scene.user.id}`, text);
    if (objection === undefined)
      await casts.start({ text, sourceId: interaction.id, scene, outlet });
    else await outlet.send({ content: objection || 'Slow down.', private: true });
    await outlet.close();
  }

  async #suggest(interaction: AutocompleteInteraction): Promise<void> {
    const { commandName, id } = interaction;
    const scene = this.#sceneOf(interaction);
    const text = this.#spellOf(interaction, interaction.options.getFocused());
    const cast = new Cast(
      { text, sourceId: id, scene, outlet: scene.outlet() },
      this.reception.services,
    );
    const { head, choices } = await complete(cast, text);
    const lead = commandName === 'cast' ? head : '';
    const fitting = choices
      .map(({ token, description }) => ({ value: lead + token, description }))
      .filter(({ value }) => value.length <= LONGEST_CHOICE)
      .map(({ value, description }) => {
        const room = LONGEST_CHOICE - value.length - 3;
        const name = description && room > 10 ? `${value} ‹${shorten(description, room)}›` : value;
        return { name, value };
      });
    const isTooLong = fitting.length === 0 && (choices.length > 0 || text.length > LONGEST_CHOICE);
    await interaction.respond(isTooLong ? [TOO_LONG] : fitting);
  }

  #spellOf(
    { commandName, guildId }: AutocompleteInteraction | ChatInputCommandInteraction,
    given: string,
  ) {
    const prefix = this.reception.services.settings.prefix(guildId ?? undefined);
    const text = given.replace(DESCRIPTION, '').trimStart();
    if (commandName !== 'cast') return `${commandName} ${text}`;
    const hasPrefix = text.startsWith(prefix) && !/^[\p{L}<@#]/u.test(prefix);
    return hasPrefix ? text.slice(prefix.length) : text;
  }

  #sceneOf(interaction: AutocompleteInteraction | ChatInputCommandInteraction): DiscordScene {
    const { user, channelId, id } = interaction;
    const member = interaction.inCachedGuild() ? interaction.member : undefined;
    return new DiscordScene(this.reception.surroundings, { user, member, channelId, spellId: id });
  }
}
