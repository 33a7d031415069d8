import type { Attachment, MenuOption, Post } from './outlet.js';

/** What an action may return in place of a string. */
export interface Answer {
  readonly text: string;
  readonly files?: readonly Attachment[];
  /** @internal */
  readonly menu?: Menu | undefined;
}

export interface Menu {
  readonly placeholder: string;
  readonly options: readonly MenuOption[];
  choose(label: string): string;
}

/** An answer, with who is to see it and whom it pings. */
export interface Reply extends Answer, Pick<Post, 'private' | 'notify'> {}
