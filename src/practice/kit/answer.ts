import type { APIEmbed } from 'discord-api-types/v10';
import type { Channel } from '../server/model/channel.js';
import { type Form, type Gesture, Interaction } from '../server/model/interaction.js';
import type { Message, Row } from '../server/model/message.js';
import type { User } from '../server/model/user.js';
import type { Cause, Heard } from './answers.js';
import { type Control, controlsOf, type MenuControl, menusOf, textOf } from './controls.js';
import { formGesture, menuGesture } from './gestures.js';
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

  /** The placeholders of the menus. */
  get menus(): string[] {
    return this.messages.flatMap(menusOf).map(({ label }) => label);
  }

  /** The rows of buttons and menus, as the bot sent them. */
  get components(): Row[] {
    return this.messages.flatMap((message) => message.components);
  }

  /** The form that the bot has opened. */
  get form(): Form | undefined {
    return this.#cause instanceof Interaction ? this.#cause.form : undefined;
  }

  press(label: string, by?: { user: User }, waiting?: Waiting): Promise<Answer<Interaction>> {
    return this.#use('button', label, by?.user, waiting);
  }

  select(label: string, by?: { user: User }, waiting?: Waiting): Promise<Answer<Interaction>> {
    return this.#use('option', label, by?.user, waiting);
  }

  /** Picks roles, channels, members or several labels from the menu that has this placeholder. */
  async pick(
    placeholder: string,
    picked: readonly (string | { id: string })[],
    by?: { user: User },
    waiting?: Waiting,
  ): Promise<Answer<Interaction>> {
    const menu = this.messages.flatMap(menusOf).findLast(({ label }) => label === placeholder);
    if (!menu) {
      const offered = this.menus.join(', ') || 'none';
      throw new Error(`No menu "${placeholder}" (there are: ${offered}) under: ${this.text}`);
    }
    const gesture = menuGesture(
      menu,
      picked.map((it) => valueIn(menu, it)),
    );
    return interact(this.#stage, by?.user ?? this.#asker, menu.message.channel, gesture, waiting);
  }

  /** Fills in the form, by the labels of its fields. */
  async submit(given: Record<string, string>, waiting?: Waiting): Promise<Answer<Interaction>> {
    const opener = this.#cause;
    if (!(opener instanceof Interaction && opener.form))
      throw new Error(`The bot has opened no form. It said: ${this.text}`);
    return interact(this.#stage, opener.user, opener.channel, formGesture(opener, given), waiting);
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

function valueIn({ part }: MenuControl, picked: string | { id: string }): string {
  if (typeof picked !== 'string') return picked.id;
  const options = 'options' in part ? part.options : [];
  return options.find(({ label }) => label === picked)?.value ?? picked;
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
  // Suggestions and forms are no messages.
  const arrived = ({ acknowledged, original }: Interaction) => acknowledged && !original;
  return perform(stage, { by, channel, act, arrived, wait: waiting?.wait });
}
