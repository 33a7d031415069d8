import { Refusal, SpellError } from '../spell/errors.js';
import { unwrap } from '../spell/scanner.js';
import type { Use } from '../spell/spell.js';
import { Cast } from './cast.js';
import { alwaysAsks, neverUnattended } from './confirmation.js';
import { describeMistake } from './mistakes.js';
import { checkAvailable, consultTomes, permit } from './permit.js';
import {
  bindValues,
  type Circumstances,
  type Prepared,
  pointsAt,
  readAndCheck,
} from './prepare.js';

/** A spell inside another may be typed with its prefix, or in backticks. */
export function innerSpell({ prefix }: Cast, text: string): string {
  const spell = unwrap(text);
  return spell.startsWith(prefix) ? spell.slice(prefix.length).trim() : spell;
}

/** Checks a spell that will run unattended, as far as can be done without running it. */
export async function tryOut(cast: Cast, text: string, circumstances: Circumstances) {
  const prepared = await readAndCheck(cast, text, circumstances);
  const { spell, uses } = prepared;
  checkAvailable(cast, uses);
  // What `this` points at is known only when the event comes.
  const isOpen = (use: Use) =>
    !cast.scene.subject && circumstances.subject && pointsAt(use, /^this$/i);
  const known = uses.filter((use) => !isOpen(use));
  await bindValues(cast, known);
  await permit(cast, prepared);
  const clauses = spell.filter(({ action, refinements }) => ![action, ...refinements].some(isOpen));
  const inner = clauses.filter(
    ({ action }) => !action.argParts || !circumstances.subject || cast.scene.subject,
  );
  await consultTomes(cast, { ...prepared, spell: inner, uses: known });
  for (const { action } of spell) {
    if (alwaysAsks({ mode: 'each', definition: action.definition })) {
      throw new SpellError('refused', action, neverUnattended(action.definition.word), '');
    }
  }
  return prepared;
}

/** Runs a check of an inner spell, and words its mistakes as those of any spell. */
export async function checkingInner<T = Prepared>(
  outer: Cast,
  text: string,
  check: (inner: Cast) => Promise<T>,
): Promise<T> {
  const inner = new Cast({ ...outer.request, text, ward: undefined }, outer.services);
  try {
    return await check(inner);
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    throw new Refusal(await describeMistake(inner, error));
  }
}
