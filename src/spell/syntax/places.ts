/** `{type.field}` */
const PLACE = /\{([\p{L}][\p{L}\p{N}_-]*)\.([\p{L}\p{N}][\p{L}\p{M}\p{N}_-]*)\}/gu;
const CODE_OR_PLACE = new RegExp(`(\`{1,3})[^]*?\\1|${PLACE.source}`, 'gu');

/**
 * Stands for a brace that opens no place, for as long as the text is still part of a spell.
 * Unicode keeps this character for such use within a program.
 */
const PLAIN_BRACE = '\uFDD0';

/** Text in which nothing is a place, whatever it is joined to. */
export function withPlainBraces(text: string): string {
  return text.replaceAll('{', PLAIN_BRACE);
}

/** Text whose places are to stay as they were typed. */
export function withoutPlaces(text: string): string {
  return text.includes('{') ? text.replace(PLACE, withPlainBraces) : text;
}

/** The text as it was typed. */
export function withRealBraces(text: string): string {
  return text.replaceAll(PLAIN_BRACE, '{');
}

/** Replaces each place outside backticks. Where `fill` returns nothing, the place stays. */
export function replacePlaces(
  text: string,
  fill: (type: string, field: string) => string | undefined,
): string {
  return text.replace(CODE_OR_PLACE, (typed, ticks, type: string, field: string) =>
    ticks ? typed : (fill(type.toLowerCase(), field.toLowerCase()) ?? typed),
  );
}

/** A stored spell as it is read. One that was saved before there were places has none. */
export function spellOf({ spell, fills }: { spell: string; fills?: boolean | undefined }): string {
  return fills ? spell : withoutPlaces(spell);
}
