import type { Card } from '../../spell/words/card.js';

export interface Attachment {
  readonly name: string;
  readonly data: string | Uint8Array;
}

export interface ButtonFace {
  readonly label: string;
  readonly emoji?: string | undefined;
  readonly style?: 'primary' | 'secondary' | 'success' | 'danger' | undefined;
  readonly disabled?: boolean | undefined;
}

/** What comes before the first colon of an id says who receives the press. */
export type PostButton = ButtonFace & ({ readonly id: string } | { readonly url: string });

export interface MenuOption {
  readonly label: string;
  readonly description?: string | undefined;
  /** What the receiver is told. Defaults to the label. */
  readonly value?: string | undefined;
}

export interface MenuFace {
  readonly placeholder: string;
  /** In place of options: Discord offers the server's own. Channels are those that take messages. */
  readonly of?: 'roles' | 'channels' | 'members' | undefined;
  /** How many may be picked together. Defaults to one. */
  readonly most?: number | undefined;
}

export interface PostMenu extends MenuFace {
  readonly id: string;
  readonly options?: readonly MenuOption[] | undefined;
}

/** One message, already within Discord's limits. */
export interface Post {
  readonly content: string;
  readonly embeds?: readonly Card[] | undefined;
  readonly files?: readonly Attachment[] | undefined;
  readonly buttons?: readonly PostButton[] | undefined;
  readonly menus?: readonly PostMenu[] | undefined;
  /** Rows as Discord takes them. */
  readonly components?: readonly object[] | undefined;
  /** For the caster's eyes only, where that is possible. */
  readonly private?: boolean | undefined;
  /** The role or member that the caster asked to ping. */
  readonly notify?: unknown;
}

export interface Posted {
  edit(view: Post): Promise<void>;
}

/** Where a cast's messages go. */
export interface Outlet {
  /** A private post is seen by the caster alone. */
  readonly canWhisper?: boolean;
  send(view: Post): Promise<Posted>;
}

/** Discord has found a message malformed, so the same would fail anywhere. */
export function isMalformed(error: unknown): error is Error {
  return (error as { code?: unknown } | undefined)?.code === 50035;
}
