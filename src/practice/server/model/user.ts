import type { APIUser, UserFlags } from 'discord-api-types/v10';
import type { DirectChannel } from './direct-channel.js';

export class User {
  displayName: string | null = null;
  hasAvatar = true;
  bot = false;
  acceptsDms = true;
  directChannel: DirectChannel | undefined;

  constructor(
    readonly id: string,
    public name: string,
  ) {}

  payload(): APIUser {
    return {
      id: this.id,
      username: this.name,
      discriminator: '0',
      global_name: this.displayName,
      avatar: this.hasAvatar ? this.id.padStart(32, 'f') : null,
      flags: 0 as UserFlags,
      public_flags: 0 as UserFlags,
      primary_guild: null,
      ...(this.bot && { bot: true }),
    };
  }
}
