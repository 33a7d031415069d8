import { type BaseMessageOptions, MessageFlags, type RepliableInteraction } from 'discord.js';
import { isMalformed, type Outlet, type Post, type Posted } from '../../bot/model/outlet.js';
import { MINUTE, SECOND } from '../../time/duration.js';
import { NO_PING } from '../server/pings.js';
import { keepingArchived } from './outlets.js';
import { partsOf } from './payload.js';
import type { DiscordLink } from './server-link.js';

/** Discord waits three seconds for a first response, and the token then lasts fifteen minutes. */
const DEFER_AFTER = 1.5 * SECOND;
const TOKEN_LIFE = 14.5 * MINUTE;
const ALREADY_ACKNOWLEDGED = 40060;
const FINISHED: Post = { content: 'Finished.', private: true };

export function messageOptions(post: Post, ping = NO_PING): BaseMessageOptions & { flags: number } {
  return {
    content: ping.mention + post.content,
    allowedMentions: ping.allowedMentions,
    ...partsOf(post),
    files: post.files?.map(({ name, data }) => ({ name, attachment: Buffer.from(data) })),
  };
}

/** Answers a command or a control, in private or in public, however long the cast takes. */
export class SlashOutlet implements Outlet {
  readonly canWhisper = true;
  readonly #expiresAt: number;
  readonly #callOff: () => void;
  #deferral: Promise<unknown> | undefined;
  #answered = false;

  constructor(
    private readonly interaction: RepliableInteraction,
    private readonly server: DiscordLink,
    /** Nothing that it posts is seen by others. */
    private readonly isPrivate = false,
  ) {
    const { clock } = server.surroundings;
    this.#expiresAt = clock.now() + TOKEN_LIFE;
    // Private, as it is not yet known whether an error or an answer will take its place.
    this.#callOff = clock.after(DEFER_AFTER, () => {
      this.#deferral = interaction.deferReply({ flags: MessageFlags.Ephemeral }).catch(() => {});
      return this.#deferral;
    });
  }

  async send(given: Post): Promise<Posted> {
    const post = this.isPrivate ? { ...given, private: true } : given;
    this.#callOff();
    await this.#deferral;
    try {
      const { surroundings, channelId } = this.server;
      if (!this.#hasExpired())
        return await keepingArchived(surroundings.client, channelId, () => this.#respond(post));
    } catch (error) {
      // The first try of a response that was sent twice has been shown.
      if ((error as { code?: unknown }).code === ALREADY_ACKNOWLEDGED)
        return this.#posted('@original', post);
      if (post.private || isMalformed(error)) throw error;
    }
    if (this.isPrivate) throw new Error('The interaction has expired.');
    return this.server.outlet().send(post);
  }

  /** Discord shows an error unless every command gets some response. */
  async close(): Promise<void> {
    if (!this.#answered && !this.#hasExpired()) await this.send(FINISHED);
    this.#callOff();
  }

  async #respond(post: Post): Promise<Posted> {
    const { interaction, server } = this;
    const ping = post.notify ? server.ping(post.notify, server.channelId) : undefined;
    const options = messageOptions(post, ping);
    const flags = options.flags | (post.private ? MessageFlags.Ephemeral : 0);
    const isFirst = !this.#answered;
    this.#answered = true;
    if (isFirst && !this.#deferral) {
      await interaction.reply({ ...options, flags }).catch((error: unknown) => {
        // Discord still waits for a first response.
        if (isMalformed(error)) this.#answered = false;
        throw error;
      });
      return this.#posted('@original', post);
    }
    if (isFirst) {
      await interaction.editReply(messageOptions(post.private ? post : FINISHED));
      if (post.private) return this.#posted('@original', post);
    }
    const { id } = await interaction.followUp({ ...options, flags });
    return this.#posted(id, post);
  }

  #posted(message: string, first: Post): Posted {
    this.interaction.replied = true;
    return {
      edit: async (post) => {
        if (this.#hasExpired()) throw new Error('The interaction has expired.');
        const fits = this.isPrivate || Boolean(post.private) === Boolean(first.private);
        await this.interaction.webhook.editMessage(message, messageOptions(fits ? post : FINISHED));
        if (!fits) throw new Error('A private message cannot become a public one.');
      },
    };
  }

  #hasExpired(): boolean {
    return this.server.surroundings.clock.now() >= this.#expiresAt;
  }
}
