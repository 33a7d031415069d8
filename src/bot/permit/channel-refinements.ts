import type { Use } from '../../spell/read/spell.js';
import { type Clause, type Spell, useOf } from '../../spell/read/spell.js';
import { bind, hasValues } from '../../spell/read/values/bind.js';
import { actionCall, othersOf } from '../../spell/run/options.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import { itemsOf } from '../../spell/words/kind.js';
import { takes } from '../../spell/words/vocabulary.js';
import type { CastFacts, WordHost } from '../model/cast-facts.js';
import type { ChannelRefinement } from '../model/setup.js';
import { CHANNEL_REFINEMENTS } from '../model/setup.js';
import { asUsed, objectionToAction } from './permit.js';
import { Rights } from './rights.js';
import { oppositesOf } from './same-effect.js';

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

/** A channel's refinement, as it has been put before those of one clause. */
export interface Applied {
  readonly clause: Clause;
  readonly use: Use;
  readonly standing: ChannelRefinement;
}

/** Puts the channel's refinements before those of each clause that takes them. */
export async function applyChannelRefinements(host: WordHost, spell: Spell): Promise<Applied[]> {
  const applied: Applied[] = [];
  for (const standing of channelRefinements(host).reverse()) {
    for (const clause of spell) {
      const use = await applyTo(host, clause, standing);
      if (use) applied.unshift({ clause, use, standing });
    }
  }
  return applied;
}

/**
 * Takes back out those whose setter could not have done the same to these targets, or is one of
 * them, and notes which ones stand.
 */
export async function settleChannelRefinements(
  host: WordHost,
  applied: readonly Applied[],
  thingsOf: (clause: Clause) => readonly unknown[],
): Promise<void> {
  const kept: string[] = [];
  for (const standing of new Set(applied.map((it) => it.standing))) {
    const uses = applied.filter((it) => it.standing === standing);
    const setter = await host.server.actor(standing.setterId);
    const rights = setter && (await Rights.of(host, [setter]));
    const reaches = async ({ clause }: Applied) => {
      const action = { ...clause.action, definition: await asUsed(host, clause) };
      const things = thingsOf(clause);
      return (
        rights &&
        itemsOf(things[0]).every((it) => isInReach(rights, standing, action, it)) &&
        !(await meetsObstacle(host, host.as(setter), action, things))
      );
    };
    if ((await Promise.all(uses.map(reaches))).every(Boolean)) {
      kept.push(code(standing.text));
      continue;
    }
    for (const { clause, use } of uses)
      clause.refinements.splice(clause.refinements.indexOf(use), 1);
    host.note(
      `This channel's ${code(standing.text)} is left out: its setter has no say over these targets.`,
    );
  }
  if (kept.length > 0) host.note(`Standing in this channel: ${kept.join(' ')}`);
}

function isInReach(
  rights: Rights,
  { setterId }: ChannelRefinement,
  { definition, kind }: Use,
  target: unknown,
): boolean {
  const { spec, permissions } = definition;
  if (spec.answer) return true;
  if (rights.facts.server.concerns(target, setterId)) return false;
  const channelId = kind?.channel?.(target);
  if (
    channelId &&
    (!rights.membersSee(channelId, false) || rights.objection(definition, permissions, channelId))
  )
    return false;
  return Boolean(spec.harmless) || !rights.rankObjection(target);
}

/** Whether something that does not stop the caster would keep the setter from taking it back. */
async function meetsObstacle(
  host: WordHost,
  asSetter: WordHost,
  action: Use,
  things: readonly unknown[],
): Promise<boolean> {
  const { obstacle, read } = action.definition.spec;
  if (!obstacle || !read) return false;
  for (const other of othersOf(action, things)) {
    const own = { ...actionCall(action, host, {}), other };
    const setters = { ...actionCall(action, asSetter, {}), other };
    for (const target of itemsOf(things[0])) {
      const state = await read(target, own);
      if ((await obstacle(target, state, setters)) && !(await obstacle(target, state, own)))
        return true;
    }
  }
  return false;
}

async function applyTo(
  host: WordHost,
  clause: Clause,
  standing: ChannelRefinement,
): Promise<Use | undefined> {
  const action = clause.action.definition;
  const [definition] = host.vocabulary.lookUp(standing.word);
  // Actions with positional values manage the bot; a standing `preview` must not block its own end.
  if (definition?.category !== 'refinement' || action.spec.params) return undefined;
  // A standing `for:` limits restrictions. It must not make announcements vanish.
  if (definition.word === 'for' && action.spec.makes) return undefined;
  if (!takes(action, definition) || host.setup.isDisabled(definition.tome)) return undefined;
  if (clause.refinements.some((use) => use.definition === definition)) return undefined;
  if (!(await mayApply(host, clause, definition, standing))) return undefined;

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
  return use;
}

/** It is no way round a rule or a permission, for the one who set it or for the one who casts. */
async function mayApply(
  host: WordHost,
  clause: Clause,
  refinement: Definition,
  { setterId }: ChannelRefinement,
): Promise<boolean> {
  const setter = await host.server.actor(setterId);
  if (!setter) return false;
  const setters = await Rights.of(host, [setter]);
  const casters = await Rights.of(host, [host.server.caster]);
  const mayRefine = (rights: Rights) => !rights.objection(refinement, refinement.permissions);
  // A `for:` is a lifting, decided beforehand.
  const opposites =
    refinement.word === 'for' ? oppositesOf(host.vocabulary, clause.action.definition) : [];
  if (
    opposites.some((it) =>
      setters.objectionTo({ definition: it, kind: clause.action.kind }, it.permissions),
    )
  )
    return false;
  if (await objectionToAction(host, setters, clause)) return false;
  return mayRefine(setters) && mayRefine(casters);
}
