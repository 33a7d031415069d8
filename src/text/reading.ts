import { domainToUnicode } from 'node:url';
import {
  countCharacters,
  countEmoji,
  countRepeats,
  fold,
  percentCapitals,
  visible,
} from './characters.js';
import { Contents, type Media, type Piece } from './contents.js';

import { codeOf, codesIn } from './invites.js';
import { addressOf, decoded, type Link, linksIn } from './links.js';
import { type Run, shownBy } from './markup.js';
import type { MessageLike } from './message.js';
import { excerptOf, recordOf } from './record.js';
import { type Spellings, spellingsOf } from './spellings.js';

const REPLY = 19;
const NONE: readonly never[] = Object.freeze([]);

/** Of a mention only the sign is left: whoever takes a rude name must not get others punished. */
function writtenIn({ runs }: Piece): string {
  let text = '';
  for (const run of runs) text += run.kind === 'name' && run.to ? run.text.charAt(0) : run.text;
  return visible(text).trim();
}

/** Like `writtenIn`, but tells apart whom it mentions. */
function keyOf(piece: Piece): string {
  const pointers = piece.runs.filter(({ kind }) => kind === 'name').map(({ to }) => to);
  return fold(writtenIn(piece)).replace(/\s+/g, ' ') + pointers.join('');
}

const isLink = ({ kind }: Run) => kind === 'address' || kind === 'target';

/** The links that can be clicked, and then those that are only written out, as in code. */
function linksOf({ runs }: Piece): Link[] {
  const links = linksIn(visible(shownBy(runs, ['address', 'name', 'target'])));
  if (!runs.some(isLink)) return links;
  const clicked = runs.filter(isLink).flatMap((run, at, all) => {
    const repeatsLabel = run.kind === 'target' && all[at - 1]?.text === run.to;
    return (!repeatsLabel && addressOf(run.to ?? '')) || [];
  });
  return [...clicked, ...links];
}

/** A message as a reader sees it. Each answer is worked out when it is first asked for. */
export class Reading {
  /** Every picture, video and file: attached, forwarded, shown for a link or in components. */
  readonly media: readonly Media[];
  /** How many embeds it has, with those of a forward. */
  readonly embeds: number;
  /** How many stickers it has, with those of a forward. */
  readonly stickers: number;
  readonly #message: MessageLike;
  readonly #pieces: readonly Piece[];
  #parts?: readonly string[];
  #folded?: readonly string[];
  #searched?: readonly string[];
  #matchable?: readonly string[];
  #spellings?: Spellings;
  #links?: readonly Link[];
  #invitations?: readonly string[];
  #key?: string;
  #body?: string;
  #caps?: number;

  /** @internal */
  constructor(message: MessageLike) {
    const { pieces, media, embeds, stickers } = new Contents(message);
    this.#message = message;
    this.#pieces = pieces;
    this.media = media;
    this.embeds = embeds;
    this.stickers = stickers;
  }

  /** The separate texts, without markup or invisible characters. A mention is just `@` or `#`. */
  get parts(): readonly string[] {
    this.#parts ??= this.#pieces.map(writtenIn).filter(Boolean);
    return this.#parts;
  }

  /** @internal What a pattern is tried on: the parts, the content as typed, and hidden links' targets. */
  get matchable(): readonly string[] {
    if (this.#matchable) return this.#matchable;
    const texts = [...this.parts];
    for (const { role, source, runs } of this.#pieces) {
      if (role === 'body' && !texts.includes(source)) texts.push(source);
      for (const { kind, to = '' } of runs) {
        if (kind === 'target' && role !== 'preview') texts.push(addressOf(to)?.url ?? to);
      }
    }
    // A pattern such as ^$ finds the messages that have no content.
    if (!this.#message.content) texts.push('');
    this.#matchable = texts;
    return texts;
  }

  /** All of it as plain text, for a record: with names for mentions, and with spoilers open. */
  get text(): string {
    return recordOf(this.#pieces) || (this.media[0]?.url ?? '');
  }

  /** The text as one line of markdown that is safe to post, with its spoilers covered. */
  excerpt(length: number): string {
    return excerptOf(this.#pieces, length);
  }

  /** Equal for messages that say the same, and empty for those that say nothing. */
  get key(): string {
    this.#key ??=
      this.#pieces
        .filter(({ role }) => role === 'body' || role === 'label')
        .map(keyOf)
        .filter(Boolean)
        .join('\n') || (this.#message.content ? ' ' : '');
    return this.#key;
  }

  /** @internal What `Phrases` looks in: the parts, their source and the links, all folded. */
  get searched(): readonly string[] {
    this.#searched ??= this.#search();
    return this.#searched;
  }

  /** Whether a part, or the content as typed, starts so. The value must be folded. */
  startsWith(value: string): boolean {
    return this.#foldedParts().some((text) => text.startsWith(value));
  }

  /** Whether a part, or the content as typed, ends so. The value must be folded. */
  endsWith(value: string): boolean {
    return this.#foldedParts().some((text) => text.endsWith(value));
  }

  /** @internal What `Words` looks in. */
  get spellings(): Spellings {
    this.#spellings ??= spellingsOf(this.parts);
    return this.#spellings;
  }

  /** The media that were uploaded, and not just shown for a link. */
  get files(): readonly Media[] {
    return this.media.length === 0 ? NONE : this.media.filter(({ uploaded }) => uploaded);
  }

  /** The links that the author put there: a preview's own links are the other site's. */
  get links(): readonly Link[] {
    if (this.#links) return this.#links;
    const links: Link[] = [];
    for (const piece of this.#pieces) {
      if (piece.role === 'preview' || piece.role === 'file') continue;
      const repeats = (link: Link) =>
        piece.role !== 'body' && links.some((it) => it.url === link.url);
      for (const link of linksOf(piece)) if (!repeats(link)) links.push(link);
    }
    this.#links = links;
    return links;
  }

  /** The code of each invite that a reader could follow or retype, once. */
  get invitations(): readonly string[] {
    if (this.#invitations) return this.#invitations;
    const codes: string[] = [];
    for (const { runs } of this.#pieces) {
      codes.push(...codesIn(shownBy(runs, ['name', 'emoji'])));
      for (const run of runs) {
        const code = isLink(run) && codeOf(addressOf(run.to ?? ''));
        if (code) codes.push(code);
      }
    }
    this.#invitations = codes.length > 0 ? [...new Set(codes)] : NONE;
    return this.#invitations;
  }

  /** The characters of what was typed or forwarded. An emoji of any sort is one. */
  get length(): number {
    return countCharacters(this.#typed());
  }

  get lines(): number {
    const typed = this.#typed();
    return typed === '' ? 0 : typed.split('\n').length;
  }

  /** The stretches between spaces. */
  get words(): number {
    return visible(this.#typed()).match(/\S+/g)?.length ?? 0;
  }

  get emoji(): number {
    return countEmoji(this.#typed());
  }

  /** The percentage of capitals, leaving out addresses, mentions and the names of emoji. */
  get caps(): number {
    this.#caps ??= percentCapitals(this.#prose());
    return this.#caps;
  }

  /** The most times that one character or word stands in a row, leaving out the same. */
  get repeats(): number {
    return countRepeats(this.#prose());
  }

  /** The ids of the users whose mention was typed. A reply's ping is none. */
  get mentionedUsers(): readonly string[] {
    const { mentions, type, content } = this.#message;
    if (mentions.users.size === 0) return NONE;
    const isTyped = (id: string) =>
      this.#bodies().some(({ runs }) => runs.some(({ to }) => to === `@${id}`));
    // Once the message replied to is deleted, Discord no longer says whose it was.
    const mayBePing = (id: string) =>
      mentions.repliedUser ? mentions.repliedUser.id === id : type === REPLY && Boolean(content);
    return [...mentions.users.keys()].filter((id) => !mayBePing(id) || isTyped(id));
  }

  #bodies(): Piece[] {
    return this.#pieces.filter(({ role }) => role === 'body');
  }

  #prose(): string {
    return this.#bodies()
      .map(({ runs }) => shownBy(runs, ['address', 'name', 'emoji']))
      .join(' ');
  }

  /** What is measured, with a standard emoji in place of each custom one. */
  #typed(): string {
    this.#body ??= this.#bodies()
      .map(({ runs }) => runs.map((run) => (run.kind === 'emoji' ? '⭐' : run.text)).join(''))
      .join('\n');
    return this.#body;
  }

  #foldedParts(): readonly string[] {
    if (this.#folded) return this.#folded;
    const { content } = this.#message;
    const texts = !content || content === this.parts[0] ? this.parts : [...this.parts, content];
    this.#folded = texts.map(fold);
    return this.#folded;
  }

  #search(): readonly string[] {
    const more: string[] = [];
    for (const { source, runs } of this.#pieces) {
      if (source !== this.#message.content && !this.parts.includes(source)) more.push(source);
      for (const run of runs) {
        const link = isLink(run) && addressOf(run.to ?? '');
        if (!link) continue;
        more.push(decoded(link.url));
        if (link.host.includes('xn--')) more.push(domainToUnicode(link.host));
      }
    }
    return more.length === 0 ? this.#foldedParts() : [...this.#foldedParts(), ...more.map(fold)];
  }
}

/** Kept on the message. In a WeakMap a reading would make its message outlive the cheap collections. */
const READ = Symbol('reading');

interface Read extends Pick<MessageLike, 'content' | 'embeds'> {
  /** discord.js's copy of a message from before an edit inherits from it. */
  readonly message: MessageLike;
  readonly reading: Reading;
}

/** Reads a message once, and again after an edit: discord.js then gives it new `embeds`. */
export function readMessage(message: MessageLike): Reading {
  const { content, embeds } = message;
  const known = (message as { [READ]?: Read })[READ];
  if (known?.message === message && known.content === content && known.embeds === embeds)
    return known.reading;
  const reading = new Reading(message);
  const value: Read = { message, content, embeds, reading };
  Reflect.defineProperty(message, READ, { value, writable: true });
  return reading;
}
