import { ChannelType } from 'discord-api-types/v10';
import { objectionToWriting } from '../chat/rights.js';
import type { Person } from '../kit/person.js';
import type { Practice } from '../kit/practice.js';
import type { Channel } from '../server/model/channel.js';
import type { Interaction } from '../server/model/interaction.js';
import type { Message } from '../server/model/message.js';
import { compareIds } from '../server/model/snowflakes.js';
import type { Whispers } from './whispers.js';

const MESSAGES_SHOWN = 100;

/** Who the user of one browser tab is in the practice server, and where. */
export class Visitor {
  person: Person;
  /** Their last use of a command or a control, which the bot may answer with a form. */
  interaction: Interaction | undefined;
  #channel: Channel;

  constructor(
    readonly kit: Practice,
    readonly whispers: Whispers,
  ) {
    this.person = kit.owner;
    this.#channel = kit.general;
  }

  /** Those that they can see, and last their direct messages with the bot. */
  get channels(): Channel[] {
    const { user } = this.person;
    const { model } = this.kit.guild;
    const visible = model.channelsAndThreads.filter(
      (channel) =>
        channel.type === ChannelType.GuildCategory || channel.allows(user, 'ViewChannel'),
    );
    return [...visible, model.world.directChannelOf(user)];
  }

  /** If the one that they chose is gone or hidden, the first that is left. */
  get channel(): Channel {
    const open = this.channels.filter(({ type }) => type !== ChannelType.GuildCategory);
    return open.includes(this.#channel) ? this.#channel : (open[0] as Channel);
  }

  get messages(): Message[] {
    const { channel, person } = this;
    const mayRead = channel.allows(person.user, 'ReadMessageHistory');
    return [
      ...(mayRead ? channel.history.before(undefined, MESSAGES_SHOWN) : []),
      ...this.whispers.to(person.user, channel),
    ].sort((a, b) => compareIds(a.id, b.id));
  }

  /** An id that means nothing here, as from the address of an earlier run, changes nothing. */
  look(userId: string | undefined, channelId: string | undefined): void {
    const user = this.kit.server.world.users.get(userId ?? '');
    if (user && !user.bot && user !== this.person.user) {
      this.person = this.kit.guild.stranger(user.name);
      this.interaction = undefined;
    }
    this.#channel = this.channels.find(({ id }) => id === channelId) ?? this.#channel;
  }

  message(id: string): Message {
    const message = this.messages.find((one) => one.id === id);
    if (!message) throw new Error('That message is gone.');
    return message;
  }

  mayDelete({ author, channel, ephemeral }: Message): boolean {
    const { user } = this.person;
    return !ephemeral && (author === user || channel.allows(user, 'ManageMessages'));
  }

  get objectionToWriting(): string | undefined {
    return objectionToWriting(this.person, this.channel);
  }
}
