import { type APIWebhook, WebhookType } from 'discord.js';
import type { GuildChannel } from './guild-channel.js';
import type { User } from './user.js';

/** It can be listed, edited and deleted. Nothing is posted through it. */
export class Webhook {
  readonly id: string;

  constructor(
    public channel: GuildChannel,
    public name: string,
    readonly creator: User,
  ) {
    this.id = channel.world.newId();
  }

  get deleted(): boolean {
    return !this.channel.guild.webhooks.has(this.id);
  }

  publish(): this {
    this.channel.guild.webhooks.set(this.id, this);
    this.#announce();
    return this;
  }

  edit(changes: Partial<Pick<Webhook, 'name' | 'channel'>>): void {
    Object.assign(this, changes);
    this.#announce();
  }

  delete(): void {
    this.channel.guild.webhooks.delete(this.id);
    this.#announce();
  }

  payload(): APIWebhook {
    const { channel, creator } = this;
    return {
      id: this.id,
      type: WebhookType.Incoming,
      name: this.name,
      avatar: null,
      guild_id: channel.guild.id,
      channel_id: channel.id,
      application_id: creator.bot ? creator.id : null,
      user: creator.payload(),
    };
  }

  #announce(): void {
    const { id, guild } = this.channel;
    this.channel.dispatch('WEBHOOKS_UPDATE', () => ({ guild_id: guild.id, channel_id: id }));
  }
}
