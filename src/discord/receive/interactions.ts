import type { AutocompleteInteraction, ChatInputCommandInteraction, Interaction } from 'discord.js';
import { PASSING } from '../../bot/reply/controls/controls.js';
import { CASTS } from '../../bot/reply/controls/triggers.js';
import { Cast } from '../../bot/run/cast.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import { Recent } from '../client/recent.js';
import { OFFERED } from '../words/offer-controls.js';
import { choicesFor, withoutDescriptions } from './autocomplete.js';
import { isOurs } from './commands.js';
import { castFor, linkFor } from './interaction-cast.js';
import { pressOffer, rightClickOffer } from './offer-presses.js';
import { type Press, usePassing, useTrigger } from './presses.js';
import type { Reception } from './reception.js';

type Command = AutocompleteInteraction | ChatInputCommandInteraction;

type Receiver = (reception: Reception, press: Press, reference: string) => Promise<void>;

/** By what comes before the first colon of a control's id. Any other is left to the tome that made it. */
const RECEIVERS = new Map<string, Receiver>([
  [PASSING, usePassing],
  [CASTS, useTrigger],
  [OFFERED, pressOffer],
]);

/** Commands, their autocomplete, and the buttons, menus and forms of answers. */
export class Interactions {
  readonly #seen = new Recent<null>(1000);

  constructor(private readonly reception: Reception) {}

  async receive(interaction: Interaction): Promise<void> {
    const { reception } = this;
    if (!this.#seen.isNew(interaction.id, null)) return;
    if (interaction.isMessageComponent() || interaction.isModalSubmit()) {
      const [prefix = '', ...rest] = interaction.customId.split(':');
      return RECEIVERS.get(prefix)?.(reception, interaction, rest.join(':'));
    }
    if (reception.casts.closed) return;
    if (interaction.isContextMenuCommand()) return rightClickOffer(reception, interaction);
    if (!interaction.isChatInputCommand() && !interaction.isAutocomplete()) return;
    if (!isOurs(interaction.commandName)) return;
    return interaction.isAutocomplete() ? this.#suggest(interaction) : this.#cast(interaction);
  }

  #cast(interaction: ChatInputCommandInteraction): Promise<void> {
    const given = String(interaction.options.data[0]?.value ?? '');
    const text = unwrap(this.#spellOf(interaction, given));
    return castFor(this.reception, interaction, linkFor(this.reception, interaction), text);
  }

  async #suggest(interaction: AutocompleteInteraction): Promise<void> {
    const { commandName, id } = interaction;
    const server = linkFor(this.reception, interaction);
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
}

/** The start of the spell that a command stands for: `/undo 3` casts `undo 3`. */
function leadOf(command: string): string {
  return command === 'cast' ? '' : `${command} `;
}
