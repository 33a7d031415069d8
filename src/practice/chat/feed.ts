import { type Control, controlsOf, isPicker, type MenuControl, menusOf } from '../kit/controls.js';
import type { Attachment, Message } from '../server/model/message.js';
import type { User } from '../server/model/user.js';
import type { World } from '../server/model/world.js';
import { cardText } from './cards.js';
import { readable } from './markdown.js';
import type { Screen } from './screen.js';

const FILE_PREVIEW_LINES = 5;
const LINE_WIDTH = 76;
/** They would let a message move the cursor or retitle the window. */
const CONTROL_CHARACTERS = /[^\P{Cc}\n\t]/gu;

const indent = (text: string, margin = '  '): string => text.replace(/^/gm, margin);
export const harmless = (text: string): string => text.replace(CONTROL_CHARACTERS, '');

const pickersOf = (message: Message): MenuControl[] => menusOf(message).filter(isPicker);

/** Shows the bot's messages as they come and change, and remembers what can be pressed. */
export class Feed {
  /** How each message looked when it was last shown, the latest last. */
  readonly #shown = new Map<Message, string>();

  constructor(
    private readonly world: World,
    private readonly screen: Screen,
  ) {}

  /** Those of the latest message that has any. */
  get controls(): Control[] {
    return this.#standing.map(controlsOf).findLast((controls) => controls.length > 0) ?? [];
  }

  /** All that this user can see to press, those of the latest message first. */
  controlsFor(user: User): Control[] {
    const isSeen = ({ channel, ephemeral, interaction }: Message) =>
      ephemeral ? interaction?.user === user : channel.allows(user, 'ViewChannel');
    return this.#standing.filter(isSeen).reverse().flatMap(controlsOf);
  }

  /** The menus of roles, channels or members on the latest message that has any. */
  get pickers(): MenuControl[] {
    return this.#standing.map(pickersOf).findLast((pickers) => pickers.length > 0) ?? [];
  }

  /** The bot's latest file of this name, or of any if the name is empty. */
  file(name: string): Attachment {
    const files = this.#standing.flatMap((message) => message.files);
    const file = files.findLast((one) => !name || one.name === name);
    if (!file) throw new Error(`The bot has sent no file${name && ` called ${name}`}.`);
    return file;
  }

  /** `here` is the id of the channel that the reader is in. */
  show(message: Message, here: string): void {
    const { paint } = this.screen;
    const { channel, interaction } = message;
    const body = this.bodyOf(message);
    const earlier = this.#shown.get(message);
    if (!body || body === earlier) return;
    this.#shown.delete(message);
    this.#shown.set(message, body);
    const remarks = [
      channel.id !== here &&
        (channel.guild ? `in #${channel.name}` : `to @${channel.name}, in private`),
      message.ephemeral && `(only ${interaction?.user.name} sees this)`,
      earlier && '(edited)',
    ].flatMap((remark) => (remark ? paint('dim', remark) : []));
    this.screen.print(`${[paint('green', message.author.name), ...remarks].join(' ')}\n${body}`);
  }

  bodyOf(message: Message): string {
    const { paint } = this.screen;
    const shown = (text: string) => readable(harmless(text), this.world, paint);
    const parts = [
      shown(message.content),
      message.embeds.map((card) => indent(shown(cardText(card)), paint('cyan', '┃ '))).join('\n\n'),
      ...message.files.map((file) => this.fileText(file, FILE_PREVIEW_LINES)),
      ...pickersOf(message).map(
        ({ label }, at) =>
          `${paint('cyan', `[${harmless(label)} ▾]`)} ${paint('dim', `/pick ${at + 1} NAME, NAME…`)}`,
      ),
      this.#controlsText(controlsOf(message)),
    ].filter(Boolean);
    return parts.map((part) => indent(part)).join('\n');
  }

  fileText({ name, data, contentType }: Attachment, most = Number.POSITIVE_INFINITY): string {
    const { paint } = this.screen;
    const heading = paint('bold', `File ${harmless(name)} (${data.length} bytes)`);
    if (contentType.startsWith('image/') || data.includes(0))
      return `${heading} ${paint('dim', '/save keeps it')}`;
    const lines = harmless(new TextDecoder().decode(data)).trimEnd().split('\n');
    const left = lines.length - most;
    const more = left > 0 ? [paint('dim', `… and ${left} more: /file shows all`)] : [];
    return `${heading}\n${indent([...lines.slice(0, most), ...more].join('\n'), '│ ')}`;
  }

  get #standing(): Message[] {
    return [...this.#shown.keys()].filter((message) => !message.deleted);
  }

  #controlsText(controls: Control[]): string {
    if (controls.length === 0) return '';
    const { paint } = this.screen;
    const lines: string[] = [];
    for (const [at, { label, menu }] of controls.entries()) {
      const face = `[${at + 1} ${harmless(label)}]`;
      const isApart = menu !== controls[at - 1]?.menu;
      if (isApart && menu !== undefined) lines.push(`${harmless(menu)} ▾`);
      const line = isApart ? undefined : lines.at(-1);
      if (line && line.length + face.length < LINE_WIDTH) lines[lines.length - 1] += ` ${face}`;
      else lines.push(face);
    }
    return `${paint('cyan', lines.join('\n'))}\n${paint('dim', 'Type a number to press; later, /press LABEL.')}`;
  }
}
