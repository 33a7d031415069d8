import type { Answer } from '../kit/answer.js';
import type { MessageOptions } from '../kit/draft.js';
import type { Person } from '../kit/person.js';
import type { Practice } from '../kit/practice.js';
import type { Channel } from '../server/model/channel.js';
import type { Form } from '../server/model/interaction.js';
import type { Message } from '../server/model/message.js';
import type { Session } from '../session.js';
import type { WebServer } from '../web/server.js';
import { Feed, harmless } from './feed.js';
import { withMentions } from './mentions.js';
import { objectionToWriting } from './rights.js';
import type { Screen } from './screen.js';

/** Who the user is in the practice server, and where. */
export class Chat {
  readonly kit: Practice;
  readonly feed: Feed;
  person: Person;
  channel: Channel;
  /** What the last `/history` numbered. */
  listed: Message[] = [];
  /** The form that is being filled in, a line for each field. */
  filling: { opener: Answer; form: Form; given: Record<string, string> } | undefined;
  /** Set once `/web` has been typed. */
  web: Promise<WebServer> | undefined;

  constructor(
    readonly session: Session,
    readonly screen: Screen,
    readonly prefix: string,
  ) {
    const { kit } = session;
    this.kit = kit;
    this.person = kit.owner;
    this.channel = kit.general;
    this.feed = new Feed(kit.server.world, screen);
    kit.server.world.on('botWrote', (message) => this.feed.show(message, this.channel.id));
  }

  get prompt(): string {
    return `${this.screen.paint('bold', `${this.person.name} in #${this.channel.name}>`)} `;
  }

  async say(text: string, parts: Pick<MessageOptions, 'replyTo' | 'files'> = {}): Promise<void> {
    const options = { in: parts.replyTo?.channel ?? this.channel, ...parts };
    this.needRightToWrite(options.in);
    const answer = await this.person.say(withMentions(text, this.kit.guild.model), options);
    if (answer.to.deleted) this.screen.note('Your message was deleted.');
    else if (answer.silent) this.screen.note('No answer here. /help lists what you can type.');
  }

  /** By its number on the latest message that has controls, or by its label on any. */
  async press(which: string): Promise<void> {
    const controls = this.feed.controlsFor(this.person.user);
    const control =
      this.feed.controls[Number(which) - 1] ??
      controls.find(({ label }) => label.toLowerCase() === which.toLowerCase());
    if (!control) {
      const labels = [...new Set(controls.map(({ label }) => label))].join(', ');
      throw new Error(labels ? `Press one of: ${labels}.` : 'There is nothing to press.');
    }
    this.follow(await this.person.use(control));
  }

  /** Opens the form, if the bot has answered with one. */
  follow(opener: Answer): void {
    const { form } = opener;
    if (!form) return;
    this.filling = { opener, form, given: {} };
    this.screen.print(this.screen.paint('bold', harmless(form.title)));
    this.screen.note('Answer each on one line. - leaves it empty, and a /command closes the form.');
    this.#askNext();
  }

  /** Takes the next field's text, and submits the form after the last. */
  async fill(text: string): Promise<void> {
    const field = this.#nextField;
    if (!this.filling || !field) return;
    const { opener, given } = this.filling;
    given[field.id] = text === '-' ? '' : text;
    if (this.#nextField) return this.#askNext();
    this.filling = undefined;
    await opener.submit(given);
  }

  get #nextField() {
    return this.filling?.form.fields[Object.keys(this.filling.given).length];
  }

  #askNext(): void {
    const field = this.#nextField;
    if (field)
      this.screen.print(`  ${harmless(field.label)}${field.required ? '' : ' (optional)'}:`);
  }

  /** Discord's own client would not let them. */
  needRightToWrite(channel: Channel): void {
    if (channel.deleted) throw new Error(`#${channel.name} is gone. Pick another with /in.`);
    const objection = objectionToWriting(this.person, channel);
    if (objection) throw new Error(`${objection} Try /as owner.`);
  }
}
