import { type Offer, usageOfOffer } from '../../bot/model/offer.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { Scanner } from '../../spell/syntax/scanner.js';
import { code, shorten } from '../../spell/syntax/text.js';
import { formatDuration, parseDuration } from '../../time/duration.js';

const LONGEST_TEXT = 1000;

/** Splits what follows an offer's name. The last parameter takes the rest of the line. */
export function typedArguments({ params }: Offer, text: string): Record<string, string> {
  const scanner = new Scanner(text);
  const read = (isDuration: boolean, isLast: boolean): string => {
    if (isLast) {
      const rest = scanner.rest().trim();
      return new Scanner(rest).soleQuote() ?? rest;
    }
    scanner.more();
    return (isDuration ? scanner.duration() : scanner.quoted()) ?? scanner.take();
  };
  return Object.fromEntries(
    params.map(({ name, isDuration }, at) => [name, read(isDuration, at === params.length - 1)]),
  );
}

/** Throws a `Refusal` for an argument that is missing, too long or no duration. */
export function checkArguments(offer: Offer, args: Readonly<Record<string, string>>): void {
  const { longest = 0 } = offer;
  for (const { name, isDuration } of offer.params) {
    const given = args[name]?.trim() ?? '';
    if (given === '') {
      const usage = code(usageOfOffer(offer));
      throw new Refusal(`${code(offer.name)} needs a value for ${name}. Cast it as ${usage}.`);
    }
    if (given.length > LONGEST_TEXT) throw new Refusal('That can have at most 1,000 characters.');
    if (!isDuration) continue;
    const duration = parseDuration(given);
    if (!duration) throw new Refusal(`${code(shorten(given, 40))} is not a duration such as 10m.`);
    if (duration > longest) throw new Refusal(`That can be at most ${formatDuration(longest)}.`);
  }
}
