import { checkingInner } from '../../bot/dry-run/inner-spell.js';
import { checkPlaces } from '../../bot/places/check.js';
import { pointsAt } from '../../bot/read/pointers.js';
import type { ReadOptions } from '../../bot/read/prepare.js';
import { bindValues, readAndCheck } from '../../bot/read/prepare.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Use } from '../../spell/read/spell.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { expand, type Ritual } from '../../spell/syntax/ritual.js';

const MOST_GUESSES = 400;
/** Stands for an argument. No value is read from it. */
const UNKNOWN = '…';

/** One way in which a ritual might be cast. */
interface Guess {
  /** The type that a fragment would follow, or nothing. */
  readonly lead: string;
  readonly args: readonly string[];
  /** The kinds of `this` and `here`. */
  readonly subject: string;
  readonly place: string;
}

/**
 * A ritual is sound if it checks with some arguments, on its own or after some type. If it never
 * does, the mistake in the plainest guess is the one that is shown.
 */
export function checkRitual(cast: Cast, ritual: Ritual): Promise<undefined> {
  const options: ReadOptions = {
    ritual: (name) => (name === ritual.name ? ritual : cast.setup.ritual(name)),
    named: new Map(),
  };
  return checkingInner(cast, ritual.spell, async (inner) => {
    let first: SpellError | undefined;
    for (const guess of guessesAt(cast, ritual)) {
      const mistake = await mistakeIn(inner, ritual, guess, options);
      if (!mistake) return undefined;
      if (mistake.code === 'limit') throw new Refusal(mistake.message);
      first ??= mistake;
      if (mistake.code === 'unknown-word' && ritual.params.length === 0) break;
    }
    // Filling the places has moved the words, so there is none to mark.
    if (first && ritual.params.length > 0) {
      throw new SpellError(first.code, { start: 0, end: 0 }, first.message, first.suggestion);
    }
    throw first;
  });
}

async function mistakeIn(
  cast: Cast,
  ritual: Ritual,
  { lead, args, subject, place }: Guess,
  shared: ReadOptions,
): Promise<SpellError | undefined> {
  const options = { ...shared, subject, place };
  const parts = args.map((text) => [{ text, quoted: false }]);
  try {
    const { uses, spell } = await readAndCheck(cast, lead + expand(ritual, parts), options);
    await bindValues(cast, uses.filter(hasKnownValue));
    // Where the ritual is cast by a ward, its event may have a before and an after.
    checkPlaces({ host: cast, subject, event: { name: 'edit' } }, undefined, spell);
    // Once more by its name, which counts it among the rituals that are nested.
    await readAndCheck(cast, lead + [ritual.name, ...args].join(' '), options);
    return undefined;
  } catch (error) {
    if (error instanceof SpellError) return error;
    throw error;
  }
}

function hasKnownValue(use: Use): boolean {
  const parts = [use.parts ?? [], ...Object.values(use.argParts ?? {})].flat();
  return !pointsAt(use, /^this$/i) && parts.every(({ text }) => !text.includes(UNKNOWN));
}

function guessesAt(cast: Cast, ritual: Ritual): Guess[] {
  const types = cast.vocabulary.definitions.filter(
    ({ category, spec }) => category === 'type' && !spec.value && !spec.standsFor,
  );
  const leads = ['', ...types.map(({ word }) => `${word} `)];
  const lists = argumentLists(cast, ritual);
  const place = cast.server.hereKind;
  const settings = [
    { subject: 'messages', place },
    { subject: 'members', place },
  ];
  // It may be meant for another sort of channel than the one that it is saved in.
  const elsewhere = { subject: 'messages', place: place === 'threads' ? 'channels' : 'threads' };
  const guesses = leads.flatMap((lead) =>
    lists.flatMap((args) => settings.map((setting) => ({ lead, args, ...setting }))),
  );
  return [
    ...guesses.slice(0, MOST_GUESSES),
    ...lists.map((args) => ({ lead: '', args, ...elsewhere })),
  ];
}

/** A place that stands alone may be a target or an amount, so each kind of those is tried there. */
function argumentLists({ server }: Cast, { params, spell }: Ritual): string[][] {
  const mentions = [`<@${server.caster.id}>`, `<#${server.channelId}>`, `<@&${server.serverId}>`];
  const samples = [...mentions, UNKNOWN, '10', '10m'];
  const words = spell.toLowerCase().split(/\s+/);
  let lists: string[][] = [[]];
  for (const param of params) {
    const options = words.includes(`$${param}`) ? samples : [UNKNOWN];
    lists = lists.flatMap((list) => options.map((arg) => [...list, arg])).slice(0, MOST_GUESSES);
  }
  return lists;
}
