import type { Channel } from '../server/model/channel.js';
import type { Interaction } from '../server/model/interaction.js';
import type { Message } from '../server/model/message.js';
import type { World } from '../server/model/world.js';
import type { Traffic } from '../server/traffic.js';

export type Cause = Message | Interaction;

/** What the bot has written in answer to one thing that somebody did. */
export class Heard {
  readonly messages = new Set<Message>();
  readonly pinged = new Set<string>();

  /** With no channel, whatever the bot writes anywhere counts. */
  constructor(readonly channel: Channel | undefined) {}

  add(message: Message): void {
    const { users, roles, everyone } = message.mentions;
    this.messages.add(message);
    for (const { name } of [...users, ...roles]) this.pinged.add(name);
    if (everyone) this.pinged.add('@everyone');
  }
}

/** Decides whom each of the bot's messages answers, also when several spells run at once. */
export class Answers {
  /** What was said to the bot, and its answers in the same channel. */
  readonly conversation = new WeakSet<Message>();
  readonly #open = new Set<Heard>();
  readonly #byCause = new WeakMap<Cause, Heard>();

  constructor(world: World, traffic: Traffic) {
    world.on('botWrote', (message) => {
      for (const heard of this.#listenersTo(message)) {
        heard.add(message);
        if (heard.channel) this.conversation.add(message);
      }
      traffic.stir();
    });
  }

  open(channel: Channel | undefined, cause: Cause | undefined): Heard {
    const heard = new Heard(channel);
    this.#open.add(heard);
    if (cause) this.#byCause.set(cause, heard);
    return heard;
  }

  /** From now on they get only direct replies. */
  closeAll(): void {
    this.#open.clear();
  }

  #listenersTo(message: Message): Heard[] {
    const cause = message.interaction ?? message.replyTo;
    const addressed = cause && this.#byCause.get(cause);
    if (addressed && this.#open.has(addressed)) return [addressed];
    const present = [...this.#open].filter(
      ({ channel }) => !channel || channel === message.channel,
    );
    return addressed ? [addressed, ...present] : present;
  }
}
