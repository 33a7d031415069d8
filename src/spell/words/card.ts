interface CardField {
  readonly name: string;
  readonly value: string;
  /** It may stand beside others, on a screen that is wide enough. */
  readonly inline?: boolean | undefined;
}

/** What Discord calls an embed. Its texts are markdown, so escape users' text. */
export interface Card {
  readonly title?: string | undefined;
  /** Where the title leads. */
  readonly url?: string | undefined;
  readonly description?: string | undefined;
  readonly color?: number | undefined;
  readonly fields?: readonly CardField[] | undefined;
  /** Plain text above the title. */
  readonly author?: { readonly name: string; readonly icon_url?: string | undefined } | undefined;
  /** Plain text at the end. */
  readonly footer?: { readonly text: string } | undefined;
  readonly thumbnail?: { readonly url: string } | undefined;
  /** `attachment://NAME` shows a file of the same answer. */
  readonly image?: { readonly url: string } | undefined;
  /** In ISO 8601. */
  readonly timestamp?: string | undefined;
}

/** The card of one item. `show` adds the fields that tomes have given its kind. */
export interface ItemCard extends Card {
  /** A line each, as a phone shows them best. Those without a value are left out. */
  readonly facts?: Readonly<Record<string, string | false | null | undefined>>;
}
