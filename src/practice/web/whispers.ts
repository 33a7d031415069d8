import type { Channel } from '../server/model/channel.js';
import type { Message } from '../server/model/message.js';
import type { User } from '../server/model/user.js';
import type { World } from '../server/model/world.js';

/** Ephemeral answers. They are in no channel's history: Discord's client alone keeps them. */
export class Whispers {
  readonly #messages = new Set<Message>();

  constructor(world: World) {
    world.on('botWrote', (message) => {
      if (message.ephemeral) this.#messages.add(message);
    });
  }

  to(user: User, channel: Channel): Message[] {
    return [...this.#messages].filter(
      (one) => one.interaction?.user === user && one.channel === channel && !one.deleted,
    );
  }

  dismiss(message: Message): void {
    this.#messages.delete(message);
  }
}
