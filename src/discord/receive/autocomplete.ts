import type { ApplicationCommandOptionChoiceData } from 'discord.js';
import { type Completion, complete, MOST_CHOICES } from '../../bot/dry-run/completion.js';
import type { Cast } from '../../bot/run/cast.js';
import { shorten } from '../../spell/syntax/text.js';

type Choice = ApplicationCommandOptionChoiceData<string>;

const LONGEST_CHOICE = 100;
const SHORTEST_DESCRIPTION = 10;
/** Its value is harmless, as a spell that was cut short might not be. */
const TOO_LONG: Choice = {
  name: 'Over 100 characters, so no more suggestions. Type on, and send it without picking this.',
  value: 'grimoire',
};

/** Whoever types on after picking a choice gets its whole label, so this part is taken out again. */
export function withoutDescriptions(text: string): string {
  return text.replace(/ ‹[^‹›]*›/g, '');
}

/** Discord's choices for the cast's text. `unseen` is the start of it that the command stands for. */
export async function choicesFor(cast: Cast, unseen: string): Promise<Choice[]> {
  const { text } = cast;
  const spells = await continuations(cast, text);
  // Discord trims what is typed, so a finished word is all that tells that the next is due.
  if (!text.endsWith(' ') && spells.some(({ token }) => token === text) && !text.endsWith(':')) {
    spells.push(...(await continuations(cast, `${text} `)));
  }
  const fitting = spells
    .map(({ token, description }) => choiceOf(token.slice(unseen.length), description))
    .filter(({ value }) => value.length <= LONGEST_CHOICE);
  const isTooLong = fitting.length === 0 && (spells.length > 0 || text.length > LONGEST_CHOICE);
  return isTooLong ? [TOO_LONG] : fitting.slice(0, MOST_CHOICES);
}

/** Each with the whole spell as its token. */
async function continuations(cast: Cast, text: string): Promise<Completion[]> {
  const { head, choices } = await complete(cast, text);
  return choices.map(({ token, description }) => ({ token: head + token, description }));
}

function choiceOf(value: string, description: string | undefined): Choice {
  const room = LONGEST_CHOICE - `${value} ‹›`.length;
  if (!description || room < SHORTEST_DESCRIPTION) return { name: value, value };
  return { name: `${value} ‹${shorten(description.replace(/[‹›]/g, ''), room)}›`, value };
}
