export interface Attachment {
  readonly name: string;
  readonly data: string | Uint8Array;
}

interface Button {
  readonly id: string;
  readonly label: string;
  readonly danger?: boolean;
  readonly disabled?: boolean;
}

export interface MenuOption {
  readonly label: string;
  readonly description?: string | undefined;
}

/** One message, already within Discord's limits. */
export interface Post {
  readonly content: string;
  readonly files?: readonly Attachment[];
  readonly buttons?: readonly Button[];
  readonly menu?: { id: string; placeholder: string; options: readonly MenuOption[] };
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
