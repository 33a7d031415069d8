import { bind, hasValues } from '../../spell/read/bind.js';
import { type Clause, type Spell, useOf } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { Part } from '../../spell/syntax/scanner.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import { takes } from '../../spell/words/vocabulary.js';
import type { Cast } from '../run/cast.js';
import { Rights } from './rights.js';

export const STANDING = 'refinements';

/** A refinement that a channel applies to every spell. */
export interface Standing {
  readonly word: string;
  readonly parts?: readonly Part[] | undefined;
  /** As it is shown. */
  readonly text: string;
  readonly setterId: string;
}

/** A thread has those of its parent, unless it has its own of the same word. */
export function standingIn({ scene, services, serverId }: Cast): Standing[] {
  const channels = services.store.entries.section<Standing[]>(serverId, STANDING);
  if (channels.size === 0) return [];
  const all = scene
    .lineage(scene.channelId)
    .reverse()
    .flatMap((id) => channels.get(id) ?? []);
  return all.filter((one) => all.findLast(({ word }) => word === one.word) === one);
}

/** Puts the channel's refinements before those of each clause that takes them. */
export async function applyStanding(cast: Cast, spell: Spell): Promise<void> {
  const applied = new Set<string>();
  for (const standing of standingIn(cast).reverse()) {
    for (const clause of spell) {
      if (await applyTo(cast, clause, standing)) applied.add(code(standing.text));
    }
  }
  if (applied.size > 0) cast.note(`Standing in this channel: ${[...applied].reverse().join(' ')}`);
}

async function applyTo(cast: Cast, clause: Clause, standing: Standing): Promise<boolean> {
  const action = clause.action.definition;
  const [definition] = cast.vocabulary.lookUp(standing.word);
  // Actions with positional values manage the bot; a standing `preview` must not block its own end.
  if (definition?.category !== 'refinement' || action.spec.params) return false;
  if (
    !takes(action, definition) ||
    cast.services.settings.isDisabled(cast.serverId, definition.tome)
  ) {
    return false;
  }
  if (clause.refinements.some((use) => use.definition === definition)) return false;
  if (!(await mayStand(cast, clause, definition, standing))) return false;

  const { start, end } = clause.action;
  const use = useOf(definition, { start, end, parts: standing.parts });
  await cast.ready(definition.tome);
  try {
    if (hasValues(use)) await bind(use, cast);
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    const message = `This channel's ${code(standing.text)} no longer works. ${error.message}`;
    throw new SpellError('refinement', use, message, 'Remove it with `refine clear`.');
  }
  clause.refinements.unshift(use);
  return true;
}

/** It is no way round a rule or a permission, for the one who set it or for the one who casts. */
async function mayStand(
  cast: Cast,
  clause: Clause,
  refinement: Definition,
  { setterId }: Standing,
): Promise<boolean> {
  const setter = await cast.scene.actor(setterId);
  if (!setter) return false;
  const setters = await Rights.of(cast, [setter]);
  const casters = await Rights.of(cast, [cast.scene.caster]);
  const mayRefine = (rights: Rights) => !rights.objection(refinement, refinement.permissions);
  return setters.mayCast(clause) && mayRefine(setters) && mayRefine(casters);
}
