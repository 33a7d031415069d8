import { bind, hasValues } from '../../spell/read/bind.js';
import { type Clause, type Spell, useOf } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import { takes } from '../../spell/words/vocabulary.js';
import type { CastFacts, WordHost } from '../model/cast-facts.js';
import type { ChannelRefinement } from '../model/setup.js';
import { CHANNEL_REFINEMENTS } from '../model/setup.js';
import { Rights } from './rights.js';

/** A thread has those of its parent, unless it has its own of the same word. */
export function channelRefinements({ server, setup }: CastFacts): ChannelRefinement[] {
  const channels = setup.saved<ChannelRefinement[]>(CHANNEL_REFINEMENTS);
  if (channels.size === 0) return [];
  const all = server
    .lineage(server.channelId)
    .reverse()
    .flatMap((id) => channels.get(id) ?? []);
  return all.filter((one) => all.findLast(({ word }) => word === one.word) === one);
}

/** Puts the channel's refinements before those of each clause that takes them. */
export async function applyChannelRefinements(host: WordHost, spell: Spell): Promise<void> {
  const applied = new Set<string>();
  for (const standing of channelRefinements(host).reverse()) {
    for (const clause of spell) {
      if (await applyTo(host, clause, standing)) applied.add(code(standing.text));
    }
  }
  if (applied.size > 0) host.note(`Standing in this channel: ${[...applied].reverse().join(' ')}`);
}

async function applyTo(
  host: WordHost,
  clause: Clause,
  standing: ChannelRefinement,
): Promise<boolean> {
  const action = clause.action.definition;
  const [definition] = host.vocabulary.lookUp(standing.word);
  // Actions with positional values manage the bot; a standing `preview` must not block its own end.
  if (definition?.category !== 'refinement' || action.spec.params) return false;
  if (!takes(action, definition) || host.setup.isDisabled(definition.tome)) {
    return false;
  }
  if (clause.refinements.some((use) => use.definition === definition)) return false;
  if (!(await mayApply(host, clause, definition, standing))) return false;

  const { start, end } = clause.action;
  const use = useOf(definition, { start, end, parts: standing.parts });
  await host.loadSettings(definition.tome);
  try {
    if (hasValues(use)) await bind(use, host);
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    const message = `This channel's ${code(standing.text)} no longer works. ${error.message}`;
    throw new SpellError('refinement', use, message, 'Remove it with `refine clear`.');
  }
  clause.refinements.unshift(use);
  return true;
}

/** It is no way round a rule or a permission, for the one who set it or for the one who casts. */
async function mayApply(
  host: CastFacts,
  clause: Clause,
  refinement: Definition,
  { setterId }: ChannelRefinement,
): Promise<boolean> {
  const setter = await host.server.actor(setterId);
  if (!setter) return false;
  const setters = await Rights.of(host, [setter]);
  const casters = await Rights.of(host, [host.server.caster]);
  const mayRefine = (rights: Rights) => !rights.objection(refinement, refinement.permissions);
  return setters.mayCast(clause) && mayRefine(setters) && mayRefine(casters);
}
