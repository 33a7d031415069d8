import type { APIUser } from 'discord-api-types/v10';
import type { DirectChannel } from './direct-channel.js';

export class User {
  displayName: string | null = null;
  hasAvatar = true;
  bot = false;
  acceptsDms = true;
  directChannel: DirectChannel | undefined;

  constructor(
    readonly id: string,
    readonly name: string,
  ) {}

  payload(): APIUser {
    return {
      id: this.id,
      username: this.name,
      discriminator: '0',
      global_name: this.displayName,
      avatar: this.hasAvatar ? this.id.padStart(32, 'f') : null,
      ...(this.bot && { bot: true }),
    };
  }
}
