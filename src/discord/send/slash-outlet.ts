import {
  type BaseMessageOptions,
  type ChatInputCommandInteraction,
  MessageFlags,
} from 'discord.js';
import type { Outlet, Posted, View } from '../../bot/model/server-view.js';
import { MINUTE, SECOND } from '../../time/duration.js';
import type { DiscordScene } from '../server/server-view.js';
import { componentsOf, NO_PING } from './payload.js';

/** Discord waits three seconds for a first response, and the token then lasts fifteen minutes. */
const DEFER_AFTER = 1.5 * SECOND;
const TOKEN_LIFE = 14.5 * MINUTE;
const ALREADY_ACKNOWLEDGED = 40060;
const FINISHED: View = { content: 'Finished.', private: true };

export function optionsOf(view: View, ping = NO_PING): BaseMessageOptions {
  return {
    content: ping.mention + view.content,
    allowedMentions: ping.allowedMentions,
    components: componentsOf(view),
    files: view.files?.map(({ name, data }) => ({ name, attachment: Buffer.from(data) })),
  };
}

/** Answers a slash command, in private or in public, however long the cast takes. */
export class SlashOutlet implements Outlet {
  readonly #expiresAt: number;
  readonly #callOff: () => void;
  #deferral: Promise<unknown> | undefined;
  #answered = false;

  constructor(
    private readonly interaction: ChatInputCommandInteraction,
    private readonly scene: DiscordScene,
  ) {
    const { clock } = scene.surroundings;
    this.#expiresAt = clock.now() + TOKEN_LIFE;
    // Private, as it is not yet known whether an error or an answer will take its place.
    this.#callOff = clock.after(DEFER_AFTER, () => {
      this.#deferral = interaction.deferReply({ flags: MessageFlags.Ephemeral }).catch(() => {});
      return this.#deferral;
    });
  }

  async send(view: View): Promise<Posted> {
    this.#callOff();
    await this.#deferral;
    try {
      if (!this.#hasExpired()) return await this.#respond(view);
    } catch (error) {
      // The first try of a response that was sent twice has been shown.
      if ((error as { code?: unknown }).code === ALREADY_ACKNOWLEDGED)
        return this.#posted('@original', view);
      if (view.private) throw error;
    }
    return this.scene.outlet().send(view);
  }

  /** Discord shows an error unless every command gets some response. */
  async close(): Promise<void> {
    if (!this.#answered && !this.#hasExpired()) await this.send(FINISHED);
    this.#callOff();
  }

  async #respond(view: View): Promise<Posted> {
    const { interaction, scene } = this;
    const ping = view.notify ? scene.ping(view.notify, scene.channelId) : undefined;
    const flags = MessageFlags.SuppressEmbeds | (view.private ? MessageFlags.Ephemeral : 0);
    const isFirst = !this.#answered;
    this.#answered = true;
    if (isFirst && !this.#deferral) {
      await interaction.reply({ ...optionsOf(view, ping), flags });
      return this.#posted('@original', view);
    }
    if (isFirst) {
      await interaction.editReply(optionsOf(view.private ? view : FINISHED));
      if (view.private) return this.#posted('@original', view);
    }
    const { id } = await interaction.followUp({ ...optionsOf(view, ping), flags });
    return this.#posted(id, view);
  }

  #posted(message: string, first: View): Posted {
    this.interaction.replied = true;
    return {
      edit: async (view) => {
        if (this.#hasExpired()) throw new Error('The interaction has expired.');
        const fits = Boolean(view.private) === Boolean(first.private);
        await this.interaction.webhook.editMessage(message, optionsOf(fits ? view : FINISHED));
        if (!fits) throw new Error('A private message cannot become a public one.');
      },
    };
  }

  #hasExpired(): boolean {
    return this.scene.surroundings.clock.now() >= this.#expiresAt;
  }
}
