import { type APIDMChannel, type ChannelFlags, ChannelType } from 'discord-api-types/v10';
import { Channel } from './channel.js';
import { EVERYDAY_PERMISSIONS, maskOf } from './permissions.js';
import type { User } from './user.js';
import type { World } from './world.js';

const IN_PRIVATE = maskOf([...EVERYDAY_PERMISSIONS, 'PinMessages']);

/** The direct messages between the bot and one user. */
export class DirectChannel extends Channel {
  readonly guild = undefined;
  readonly type = ChannelType.DM;

  constructor(
    world: World,
    readonly recipient: User,
  ) {
    super(world, world.newId(), recipient.name);
  }

  permissionsOf(user: User): bigint {
    return user === this.recipient || user === this.world.bot ? IN_PRIVATE : 0n;
  }

  payload(): APIDMChannel {
    return {
      id: this.id,
      type: this.type,
      name: null,
      flags: 0 as ChannelFlags,
      recipients: [this.recipient.payload()],
      last_message_id: this.lastMessageId,
    };
  }
}
