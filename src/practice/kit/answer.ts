import type { APIEmbed } from 'discord-api-types/v10';
import type { Channel } from '../server/model/channel.js';
import { type Gesture, Interaction } from '../server/model/interaction.js';
import type { Message } from '../server/model/message.js';
import type { User } from '../server/model/user.js';
import type { Cause, Heard } from './answers.js';
import { type Control, controlsOf, textOf } from './controls.js';
import type { Stage, Waiting } from './stage.js';

export interface AnswerFile {
  name: string;
  text: string;
  data: Buffer;
}

/** The bot's answer to one thing that somebody did. It follows later edits. */
export class Answer<C extends Cause | undefined = Cause | undefined> {
  readonly #stage: Stage;
  readonly #heard: Heard;
  readonly #asker: User;
  readonly #cause: C;

  constructor(stage: Stage, heard: Heard, asker: User, cause: C) {
    this.#stage = stage;
    this.#heard = heard;
    this.#asker = asker;
    this.#cause = cause;
  }

  /** What is answered: the message that was said, or the use of a command or a button. */
  get to(): C {
    return this.#cause;
  }

  /** The bot's messages that still stand. */
  get messages(): Message[] {
    return [...this.#heard.messages].filter((message) => !message.deleted);
  }

  /** Those messages as they now read, embeds included. */
  get text(): string {
    return this.messages.map(textOf).filter(Boolean).join('\n');
  }

  /** The bot wrote nothing at all. */
  get silent(): boolean {
    return this.#heard.messages.size === 0;
  }

  /** Only the one who asked can see it. */
  get ephemeral(): boolean {
    return this.messages.length > 0 && this.messages.every((message) => message.ephemeral);
  }

  /** The names of the members and roles that were notified, and `@everyone`. */
  get pinged(): string[] {
    return [...this.#heard.pinged];
  }

  /** As the bot sent them. `text` has their words. */
  get embeds(): APIEmbed[] {
    return this.messages.flatMap((message) => message.embeds);
  }

  get files(): AnswerFile[] {
    return this.messages
      .flatMap((message) => message.files)
      .map(({ name, data }) => ({ name, text: data.toString(), data }));
  }

  /** The labels of the buttons that can be pressed now. */
  get buttons(): string[] {
    return this.#controls('button').map(({ label }) => label);
  }

  /** The labels of the menus' options. */
  get options(): string[] {
    return this.#controls('option').map(({ label }) => label);
  }

  press(label: string, by?: { user: User }, waiting?: Waiting): Promise<Answer<Interaction>> {
    return this.#use('button', label, by?.user, waiting);
  }

  select(label: string, by?: { user: User }, waiting?: Waiting): Promise<Answer<Interaction>> {
    return this.#use('option', label, by?.user, waiting);
  }

  /** Waits until the text matches, for an answer that was not waited for or is still growing. */
  async until(expected: string | RegExp): Promise<this> {
    await this.#stage.until(
      () =>
        typeof expected === 'string' ? this.text.includes(expected) : this.text.match(expected),
      () => `the answer does not match ${expected}. It reads: ${this.text}`,
    );
    return this;
  }

  toString(): string {
    return this.text;
  }

  #controls(kind: Control['kind']): Control[] {
    return this.messages.flatMap(controlsOf).filter((control) => control.kind === kind);
  }

  async #use(kind: Control['kind'], label: string, user = this.#asker, waiting?: Waiting) {
    const controls = this.#controls(kind);
    const gesture = controls.findLast((control) => control.label === label)?.gesture;
    if (!gesture) {
      const offered = controls.map((control) => control.label).join(', ') || 'none';
      throw new Error(`No ${kind} "${label}" (there are: ${offered}) under: ${this.text}`);
    }
    return interact(this.#stage, user, gesture.message.channel, gesture, waiting);
  }
}

interface Deed<C> extends Waiting {
  by: User;
  /** Where the answer is expected. Without it, the bot need not answer, and may do so anywhere. */
  channel?: Channel;
  act(): C;
  /** Whether a bot in another process has answered. */
  arrived?(cause: C): boolean;
}

/** Does one thing in the server, and collects what the bot makes of it. */
export async function perform<C extends Cause | undefined>(
  stage: Stage,
  { by, channel, act, arrived, wait = true }: Deed<C>,
): Promise<Answer<C>> {
  const awaitsRemote = stage.remote && wait && channel;
  if (awaitsRemote) await stage.connected();
  if (stage.remote) stage.answers.closeAll();
  const cause = act();
  const answer = new Answer(stage, stage.answers.open(channel, cause), by, cause);
  if (awaitsRemote) {
    await stage.until(
      () => answer.text || answer.files.length > 0 || arrived?.(cause),
      () => 'the bot has not answered. Pass { wait: false } if it should stay silent.',
    );
  }
  await (wait ? stage.settle() : stage.flush());
  return answer;
}

export function interact(
  stage: Stage,
  by: User,
  channel: Channel,
  gesture: Gesture,
  waiting?: Waiting,
): Promise<Answer<Interaction>> {
  const act = () => {
    const interaction = new Interaction(by, channel, gesture);
    interaction.send();
    return interaction;
  };
  // Autocomplete is answered with no message.
  const arrived = ({ acknowledged, original }: Interaction) => acknowledged && !original;
  return perform(stage, { by, channel, act, arrived, wait: waiting?.wait });
}
