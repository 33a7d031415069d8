import { GuildMember, Role } from 'discord.js';
import { findMembers, parseAs } from '../../discord/words/tome-helpers.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { SpellError, unlessRefused } from '../../spell/syntax/errors.js';
import { nameOf, type Part, quote, Scanner } from '../../spell/syntax/scanner.js';
import type { Call } from '../../spell/words/call.js';
import type { ValueType } from '../../spell/words/values.js';
import { WORD } from './book-text.js';

/** What the names in a stored spell meant when it was saved. */
type Pins = Readonly<Record<string, string>>;

const NAMED_KINDS = ['members', 'roles', 'channels', 'threads'];
const ID = /^(?:<(?:@[!&]?|#))?(\d{15,20})>?$/;
const TARGET = /^(?:<(?:@[!&]?|#)\d{15,20}>|\d{15,20}(?=,|$)|[@#][^\s,]+)/;
/** It needs no quotes. */
const BARE = /^[^\s,:："'`\p{Pi}\p{Pf}\p{Ps}＂」]+$/u;
/** As the value of a setting, these need quotes all the same. */
export const KEYWORD = /^(reset|add|remove|preview)$/i;
/** These would be read as a parameter or a place, even within quotes. */
const UNQUOTABLE = /[$`{\n]/;
/** A name within a mention's brackets, as against a pattern such as `<#\d+>`. */
const NAME = String.raw`(?![(.[])[^<>\n\x60\\]{1,100}`;
const IN_BACKTICKS = '(?<ticks>`{1,3})[^]*?\\k<ticks>';
const MENTIONS = new RegExp(`${IN_BACKTICKS}|<(?<mark>#|@&)(?<name>${NAME})>`, 'g');

/** Writes stored spells with the names that things have now. An id stays where no name is sure. */
export class Names {
  constructor(private readonly call: Call) {}

  async inSpell(spell: string, pins: Pins = {}): Promise<string> {
    const scanner = new Scanner(spell);
    let written = '';
    let followsRitual = false;
    while (scanner.at < spell.length) {
      const from = scanner.at;
      const run = scanner.peek();
      const start = scanner.at;
      const named = await (TARGET.test(run)
        ? this.#target(scanner, pins, followsRitual)
        : this.#word(scanner, pins));
      written += spell.slice(from, start) + (named ?? spell.slice(start, scanner.at));
      followsRitual ||= this.#isRitual(nameOf(run));
    }
    return written;
  }

  /** A value of one of these types, as it would be typed. */
  async value(types: readonly ValueType[], id: string): Promise<string> {
    const thing = await this.#find(id);
    if (!thing) return id;
    const { name, mention } = thing;
    const isSure = isQuotable(name) && (await this.#meaningOf(types, name)) === id;
    return (isSure && (BARE.test(name) && !KEYWORD.test(name) ? name : quote(name))) || mention;
  }

  /** Something as it stands by itself in a spell: `@Helpers`, `#"old news"`. */
  async target(id: string, mayQuote = true): Promise<string | undefined> {
    const thing = await this.#find(id);
    if (!thing) return undefined;
    const name = /^[@#]/.test(thing.name) ? thing.name : `@${thing.name}`;
    if (!isQuotable(name) || (await this.#resolve(name)) !== id) return thing.mention;
    if (BARE.test(name)) return name;
    const quoted = quote(name.slice(1));
    return mayQuote && quoted?.startsWith('"') ? name.charAt(0) + quoted : thing.mention;
  }

  /** The mentions that are left, such as those in a text, as `<#rules>` and `<@&Staff>`. */
  inBrackets(text: string): Promise<string> {
    return replaceMentions(text, async (mark, id) => {
      const name = ID.test(id) && (await this.#find(id))?.name.replace(/^#/, '');
      if (!name || ID.test(name) || !new RegExp(`^${NAME}$`).test(name)) return undefined;
      const meant = await idInBrackets(this.call, mark, name).catch(unlessRefused);
      return meant === id ? name : undefined;
    });
  }

  async #target(scanner: Scanner, pins: Pins, followsRitual: boolean): Promise<string | undefined> {
    const run = scanner.peek();
    const isQuoted = /^[@#]["“”]/.test(run);
    const typed = isQuoted ? run.charAt(0) : (TARGET.exec(run)?.[0] ?? '');
    scanner.at += typed.length;
    const text = isQuoted ? typed + (scanner.quoted() ?? scanner.take()) : typed;
    const next = scanner.text.charAt(scanner.at);
    const id = ID.exec(text)?.[1] ?? pins[`mention ${text}`]?.split(' ')[1];
    if (!id || !/^[\s,<]?$/.test(next)) return undefined;
    if (!ID.test(text) && (await this.#resolve(text)) === id) return undefined;
    // A ritual's argument has no such form as `@"two words"`.
    const named = await this.target(id, !followsRitual);
    return named && (next === '<' ? `${named} ` : named);
  }

  async #word(scanner: Scanner, pins: Pins): Promise<string | undefined> {
    const head = WORD.exec(scanner.peek())?.[0] ?? '';
    const { vocabulary } = this.call.cast;
    const types = vocabulary
      .lookUp(nameOf(head))
      .flatMap((definition) => vocabulary.valueTypeOf(definition) ?? [])
      .filter(({ kind = '' }) => NAMED_KINDS.includes(kind));
    scanner.at += head.length;
    if (scanner.atSpace && types.length === 0) return undefined;
    const parts = partsIn(scanner);
    if (types.length === 0) return undefined;
    const named: (string | undefined)[] = [];
    for (const { text } of parts) named.push(await this.#part(types, text, pins));
    if (named.every((it) => it === undefined)) return undefined;
    const asTyped = ({ text, quoted }: Part) => (quoted ? quote(text) : text);
    return head + parts.map((part, at) => named[at] ?? asTyped(part)).join(',');
  }

  async #part(types: readonly ValueType[], text: string, pins: Pins): Promise<string | undefined> {
    const pinned = types.map(({ kind }) => pins[`${kind} ${text}`]).find(Boolean);
    const id = ID.exec(pinned ?? text)?.[1];
    if (!id || (!ID.test(text) && (await this.#meaningOf(types, text)) === id)) return undefined;
    const named = await this.value(types, id);
    return named === id ? undefined : named;
  }

  async #find(id: string): Promise<{ name: string; mention: string } | undefined> {
    const { guild, cast } = this.call;
    if (!guild.roles.cache.has(id) && !guild.channels.cache.has(id)) {
      await findMembers(this.call, [id]);
    }
    const thing =
      guild.roles.cache.get(id) ?? guild.members.cache.get(id) ?? guild.channels.cache.get(id);
    if (thing instanceof Role) return { name: thing.name, mention: `<@&${id}>` };
    if (thing instanceof GuildMember)
      return { name: `@${thing.user.username}`, mention: `<@${id}>` };
    if (!thing || !cast.server.caster.sees(id, false)) return undefined;
    return { name: `#${thing.name}`, mention: `<#${id}>` };
  }

  async #meaningOf(types: readonly ValueType[], text: string): Promise<string | undefined> {
    for (const type of types) {
      const parsing = Promise.resolve().then(() => type.parse(text, this.call));
      const value = (await parsing.catch(unlessRefused)) as { id?: string } | undefined;
      if (value) return value.id;
    }
    return undefined;
  }

  async #resolve(name: string): Promise<string | undefined> {
    const [found] = await this.call.cast.server.resolve([name], new Set());
    return typeof found === 'object' ? found.id : undefined;
  }

  #isRitual(name: string): boolean {
    const { setup, vocabulary } = this.call.cast;
    return Boolean((setup.ritual(name) ?? vocabulary.ritual(name))?.params.length);
  }
}

/** Makes mentions of `<#rules>` and `<@&Staff>`. Throws a `Refusal` for a name that fits nothing. */
export function withMentions(call: Call, text: string): Promise<string> {
  return replaceMentions(text, async (mark, name) =>
    /^\d+$/.test(name) ? undefined : idInBrackets(call, mark, name),
  );
}

/** The same with no server, in which any id will do. */
export function withAnyMentions(text: string): Promise<string> {
  return replaceMentions(text, async () => '1'.repeat(18));
}

async function idInBrackets(call: Call, mark: string, name: string): Promise<string> {
  const parsing = mark === '#' ? parseAs('channel', `#${name}`, call) : parseAs('role', name, call);
  return (await parsing).id;
}

async function replaceMentions(
  text: string,
  inside: (mark: string, name: string) => Promise<string | undefined>,
): Promise<string> {
  let written = '';
  let copied = 0;
  for (const { 0: mention, index, groups = {} } of text.matchAll(MENTIONS)) {
    const { mark, name } = groups;
    const other = mark && name && (await inside(mark, name));
    if (!other) continue;
    written += `${text.slice(copied, index)}<${mark}${other}>`;
    copied = index + mention.length;
  }
  return written + text.slice(copied);
}

/** The values at the cursor. A quote that is never closed is just text. */
function partsIn(scanner: Scanner): Part[] {
  scanner.more();
  const start = scanner.at;
  try {
    return scanner.parts();
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    scanner.at = start;
    scanner.take();
    return [];
  }
}

function isQuotable(name: string): boolean {
  return !UNQUOTABLE.test(name) && !MOVING.test(name);
}
