import type { APIEmbed } from 'discord-api-types/v10';
import type { Namer } from './markup.js';

type Maybe<T> = T | null | undefined;

interface Many<T> {
  readonly size: number;
  values(): Iterable<T>;
}

interface ById<T> {
  get(id: string): T | undefined;
  keys(): Iterable<string>;
  readonly size: number;
}

type Person = { readonly displayName: Maybe<string> };
type Named = { readonly name: Maybe<string> };

/** What is read of a discord.js message. A partial message and a forward's snapshot fit too. */
export interface MessageLike {
  readonly content: Maybe<string>;
  readonly type?: Maybe<number>;
  readonly embeds: readonly { readonly data: Readonly<APIEmbed> }[];
  readonly components: readonly { toJSON(): unknown }[];
  readonly attachments: Many<{
    readonly name: string;
    readonly url: string;
    readonly contentType: Maybe<string>;
    readonly spoiler: boolean;
  }>;
  readonly stickers: Many<Named>;
  readonly poll?: Maybe<{
    readonly question: { readonly text: Maybe<string> };
    readonly answers: Many<{ readonly text: Maybe<string> }>;
  }>;
  readonly messageSnapshots?: Maybe<Many<MessageLike>>;
  readonly mentions: {
    readonly users: ById<Person>;
    readonly roles: ById<unknown>;
    readonly repliedUser: Maybe<{ readonly id: string }>;
  };
  readonly guild?: Maybe<{
    readonly members: { readonly cache: ById<Person> };
    readonly roles: { readonly cache: ById<Named> };
    readonly channels: { readonly cache: ById<Named> };
  }>;
  readonly client: { readonly users: { readonly cache: ById<Person> } };
}

/** Names mentions from the caches, with the words that Discord shows for what it does not know. */
export function namerOf(message: MessageLike): Namer {
  return (sign, id) => {
    const { guild, mentions, client } = message;
    if (sign === '#') return guild?.channels.cache.get(id)?.name ?? 'unknown';
    if (sign === '@&') return guild?.roles.cache.get(id)?.name?.replace(/^@/, '') ?? 'unknown-role';
    const person =
      guild?.members.cache.get(id) ?? mentions.users.get(id) ?? client.users.cache.get(id);
    return person?.displayName ?? 'unknown-user';
  };
}
