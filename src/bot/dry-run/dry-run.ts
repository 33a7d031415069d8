import type { Clause, Use } from '../../spell/read/spell.js';
import type { Host } from '../../spell/read/values/bind.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { lend } from '../lend/limits.js';
import { findItems } from '../model/cast-facts.js';
import { checkAvailable } from '../permit/availability.js';
import { permit } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { alwaysAsks, askIn, NOBODY_TO_ASK, neverUnattended } from '../plan/when-to-ask.js';
import { pointsAt } from '../read/pointers.js';
import { bindValues } from '../read/prepare.js';
import { readKeepingNames } from '../read/saved-names.js';
import type { Cast } from '../run/cast.js';
import { checkValues } from '../run/work-out.js';

/** These speak for a person who is there. */
const ATTENDED = ['confirm', 'cancel', 'ward', 'offer'];

/** Throws what stands in the way of a spell that will run unattended. It runs nothing. */
export async function dryRun(cast: Cast): Promise<void> {
  const subject = cast.prospect?.subject;
  const prepared = await readKeepingNames(cast, cast.prospect);
  for (const clause of prepared.spell) checkNeedsNobody(clause);
  checkAvailable(cast, prepared.uses);
  if (cast.loan) await lend(cast, cast.loan, prepared.spell);

  const isKnown = (use: Use) => !subject || !pointsAt(use, /^this$/i);
  const uses = prepared.uses.filter(isKnown);
  const spell = prepared.spell.filter((it) => [it.action, ...it.refinements].every(isKnown));
  await bindValues(cast, uses);
  const rights = await permit(cast, prepared, cast.via);
  await checkValues(cast, rights, { ...prepared, spell, uses }, prepared.spell);
  for (const clause of spell) await checkRankOfRoles(cast, rights, clause);
}

/** Why the spell cannot run unattended, if it cannot. */
export async function whyItCannotRun(cast: Cast): Promise<string | undefined> {
  try {
    await dryRun(cast);
    return undefined;
  } catch (error) {
    if (error instanceof SpellError || error instanceof Refusal) return error.message;
    throw error;
  }
}

/** With a role that is out of reach every run would skip all its targets, and say nothing. */
async function checkRankOfRoles(host: Host, rights: Rights, clause: Clause): Promise<void> {
  if (!handlesRoles(clause)) return;
  for (const role of await rolesNamedIn(host, clause)) {
    const rank = rights.rankObjection(role);
    if (rank) throw new SpellError('refused', clause.action, `The role is ${rank}.`, '');
  }
}

export async function rolesNamedIn(
  host: Host,
  { action, objects }: Clause,
): Promise<readonly unknown[]> {
  if (action.parts) return action.values;
  const ids = objects[1]?.source;
  return Array.isArray(ids) ? findItems(host, host.vocabulary.kind('roles'), ids) : [];
}

export function handlesRoles({ action }: Clause): boolean {
  return action.definition.spec.with === 'roles';
}

function checkNeedsNobody({ action, refinements }: Clause): void {
  const { definition } = action;
  const ask = askIn(refinements);
  if (ask) throw new SpellError('refused', ask, NOBODY_TO_ASK, '');
  if (alwaysAsks({ mode: 'each', definition })) {
    throw new SpellError('refused', action, neverUnattended(definition.word), '');
  }
  if (ATTENDED.includes(definition.word)) {
    throw new SpellError('refused', action, `Only a person can cast ${code(definition.word)}.`, '');
  }
}
