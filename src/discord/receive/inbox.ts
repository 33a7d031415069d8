import { type Message, MessageReferenceType, MessageType, type PartialMessage } from 'discord.js';
import type { Subject } from '../../bot/model/server-view.js';
import { RITUALS } from '../../bot/model/setup.js';
import { isMeantForUs } from '../../bot/read/addressed.js';
import { concealSecret } from '../../bot/settings/secrets.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import { code } from '../../spell/syntax/text.js';
import type { NewMessage } from '../client/internals.js';
import { Recent } from '../client/recent.js';
import { homeOutlet } from '../send/outlets.js';
import { DiscordLink } from '../send/server-link.js';
import { attachedList } from './attached-ids.js';
import { castAsked, type Reception } from './reception.js';
import { removeSecret } from './secret-message.js';

interface Triggered {
  readonly text: string;
  /** It began with a mention of the bot, so it is meant for no other. */
  readonly isCalled: boolean;
  readonly prefix: string;
}

const REMEMBERED = 5000;
const NOT_DELETED =
  'I could not delete the message with that secret. Delete it, replace the secret, and set the new one with `/cast`, which nobody else sees.';

/** Hands the messages that begin with the trigger to the way of a cast. */
export class Inbox {
  /** For a spell that was refused, its text, as an edit may mend it. For any other, null. */
  readonly #seen = new Recent<string | null>(REMEMBERED);

  /** What was typed, for the messages whose secret has been taken out. */
  readonly #withSecrets = new WeakMap<Message, Triggered>();

  constructor(private readonly reception: Reception) {}

  /** Judges by the event alone, so that other talk need not be made into objects. */
  readonly mayBeSpell = ({ content, guild_id, author }: NewMessage): boolean =>
    !author.bot && (content.startsWith('<@') || startsWith(content, this.#prefixIn(guild_id)));

  /** Must see each message, new or edited, before any other listener does. */
  hideSecret(message: Message | PartialMessage): Promise<void> | undefined {
    const vocabulary = this.reception.services.vocabulary();
    if (vocabulary.tomesWithSecrets.length === 0 || message.partial) return undefined;
    this.#withSecrets.delete(message);
    const spell = this.#spellIn(message);
    const concealed = spell && concealSecret(spell.text, vocabulary);
    if (!concealed) return undefined;
    this.#withSecrets.set(message, spell);
    return this.#remove(message, spell.prefix + concealed.text);
  }

  async #remove(message: Message, concealed: string): Promise<void> {
    const { author: user, member, channelId, id } = message;
    if ((await removeSecret(message, concealed)) || !member?.permissions.has('ManageGuild')) return;
    const server = new DiscordLink(this.reception.surroundings, {
      user,
      member,
      channelId,
      spellId: id,
    });
    await homeOutlet(server).send({ content: NOT_DELETED });
  }

  /** Returns a promise only for a message that may be a spell. */
  receive(message: Message): Promise<void> | undefined {
    const spell = this.#withSecrets.get(message) ?? this.#spellIn(message);
    if (!spell || !this.#seen.isNew(message.id, null)) return undefined;
    return this.#cast(message, spell);
  }

  receiveEdit(message: Message | PartialMessage): Promise<void> | undefined {
    const refused = this.#seen.get(message.id);
    if (message.partial || typeof refused !== 'string' || refused === message.content)
      return undefined;
    const spell = this.#withSecrets.get(message) ?? this.#spellIn(message);
    if (!spell) return undefined;
    this.#seen.set(message.id, null);
    return this.#cast(message, spell);
  }

  #prefixIn(serverId: string | null | undefined): string {
    return this.reception.services.settings.prefix(serverId ?? undefined);
  }

  #spellIn({
    content,
    guildId,
    client,
    author,
    webhookId,
    system,
  }: Message): Triggered | undefined {
    const prefix = this.#prefixIn(guildId);
    const hasPrefix = startsWith(content, prefix);
    const mention = content.startsWith('<@') ? /^<@!?(\d+)>[,:]?/.exec(content) : null;
    const isCalled = mention?.[1] === client.user.id;
    if ((!hasPrefix && !isCalled) || author.bot || webhookId || system) return undefined;
    const rest = content.slice(isCalled ? mention[0].length : prefix.length).trim();
    const text = unwrap(isCalled && rest.startsWith(prefix) ? rest.slice(prefix.length) : rest);
    return { text, isCalled, prefix };
  }

  async #cast(message: Message, spell: Triggered): Promise<void> {
    const { surroundings, services, casts, castRate } = this.reception;
    const { id, author: user, channelId, guild, content } = message;
    const { text, isCalled, prefix } = spell;
    if (casts.closed) return;
    const rituals = services.store.entries.section(guild?.id ?? '', RITUALS);
    if (!isCalled && !isMeantForUs(text, services.vocabulary(), rituals)) {
      this.#seen.set(id, content);
      return;
    }
    const member = guild
      ? (message.member ?? (await surroundings.memberLists.find(guild, [user.id]))[0])
      : undefined;
    const origin = { user, member, channelId, spellId: id, subject: repliedTo(message) };
    const server = new DiscordLink(surroundings, origin);
    server.attached = attachedList(message, text, server);
    const outlet = homeOutlet(server, id);
    const objection = castRate.objection(`${guild?.id} ${user.id}`, text);
    if (objection === undefined && text !== '') {
      const { state } = await castAsked(this.reception, { text, sourceId: id, server, outlet });
      if (state !== 'refused') return;
    } else if (objection !== '') {
      await outlet.send({ content: objection ?? greeting(prefix) });
    }
    this.#seen.set(id, content);
  }
}

function startsWith(content: string, prefix: string): boolean {
  const lead = content.slice(0, prefix.length);
  return lead === prefix || lead.toLowerCase() === prefix.toLowerCase();
}

function greeting(prefix: string): string {
  return `My prefix here is ${code(prefix)}. Try ${code(`${prefix}grimoire`)}.`;
}

function repliedTo({ reference, type, guildId }: Message): Subject | undefined {
  if (!guildId || !reference?.messageId || reference.type === MessageReferenceType.Forward)
    return undefined;
  if (type !== MessageType.Reply && type !== MessageType.Default) return undefined;
  return { kind: 'messages', id: `${reference.channelId}/${reference.messageId}` };
}
