import type { Card } from '../../spell/words/card.js';
import type { Attachment, ButtonFace, MenuFace, MenuOption, Post } from './outlet.js';

/** What an action may return in place of a string. */
export interface Answer {
  readonly text: string;
  readonly embeds?: readonly Card[] | undefined;
  readonly files?: readonly Attachment[];
  readonly buttons?: readonly Button[] | undefined;
  readonly menus?: readonly Menu[] | undefined;
  /** Rows of discord.js, whose interactions the tome handles by itself. */
  readonly components?: readonly object[] | undefined;
  /** Only the caster sees it, if they used a slash command or a control. */
  readonly private?: boolean | undefined;
  /** @internal */
  readonly topics?: Topics | undefined;
}

/** The spell that a control casts, as the member who uses it. */
export interface Trigger {
  /** Without the prefix. A `$name` is filled from `values` or the form, and stays a value. */
  readonly spell: string;
  readonly values?: Readonly<Record<string, string>> | undefined;
  readonly form?: Form | undefined;
}

interface FormField {
  readonly label: string;
  /** It takes several lines. */
  readonly long?: boolean | undefined;
  /** What stands for it when it is left empty. Without one it must be filled in. */
  readonly default?: string | undefined;
}

export interface Form {
  readonly title: string;
  /** By the name of its place in the spell: a field, or just its label. */
  readonly fields: Readonly<Record<string, FormField | string>>;
}

/** A control whose uses the tome receives by itself. */
interface Handled {
  readonly id: string;
}

export type Button = ButtonFace & (Trigger | Handled | { readonly url: string });

/** Each option has its spell, or the menu has one, in which `$choice` is what was picked. */
export type Menu = MenuFace &
  Partial<Trigger & Handled> & {
    readonly options?: readonly (MenuOption & Partial<Trigger>)[] | undefined;
  };

/** Other texts that take the answer's place when they are chosen from its menus. */
export interface Topics {
  readonly menus: readonly { placeholder: string; options: readonly MenuOption[] }[];
  /** The pages that follow the answer's own. */
  readonly more: string;
  choose(value: string): string;
}

/** An answer, with whom it pings. */
export interface Reply extends Answer, Pick<Post, 'notify'> {}

const LISTS = ['embeds', 'files', 'buttons', 'menus', 'components'] as const;

export function isBlank(answer: Answer): boolean {
  return answer.text === '' && LISTS.every((part) => !answer[part]?.length);
}

/** One answer of several, each text on its own line. */
export function joinAnswers(parts: readonly (Answer | string | undefined)[]): Answer {
  const all = parts.flatMap((part): Answer | [] =>
    typeof part === 'string' ? { text: part } : (part ?? []),
  );
  return {
    text: all.flatMap(({ text }) => text || []).join('\n'),
    embeds: all.flatMap(({ embeds }) => embeds ?? []),
    files: all.flatMap(({ files }) => files ?? []),
    buttons: all.flatMap(({ buttons }) => buttons ?? []),
    menus: all.flatMap(({ menus }) => menus ?? []),
    components: all.flatMap(({ components }) => components ?? []),
    private: all.some((it) => it.private),
    topics: all.find(({ topics }) => topics)?.topics,
  };
}
