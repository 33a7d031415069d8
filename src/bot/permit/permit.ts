import type { Clause, Use } from '../../spell/read/spell.js';
import type { Host } from '../../spell/read/values/bind.js';
import { callOf, guard } from '../../spell/read/values/bind.js';
import { actionCall, checkAction, optionsOf } from '../../spell/run/options.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { CastFacts, WordHost } from '../model/cast-facts.js';
import type { Prepared } from '../model/request.js';
import type { Actor, ServerView } from '../model/server-view.js';
import { checkAnswer } from './answer-destination.js';
import { neededFor, Rights, withNeeds } from './rights.js';

const WHOLE_SPELL = { start: 0, end: 0 };

/** Safety rule 1, as far as it can be told before anything is selected. */
export async function permit(
  host: WordHost,
  { spell, uses, rituals }: Prepared,
  via: readonly Ritual[] = [],
): Promise<Rights> {
  const rights = await rightsBehind(host, [...rituals, ...via]);
  for (const { name, tome = '' } of rituals) {
    const objection = host.setup.isDisabled(tome)
      ? `${code(name)} belongs to the tome ${tome}, which is disabled in this server.`
      : rights.denial({ word: name, aliases: [], tome });
    if (objection) throw new SpellError('refused', WHOLE_SPELL, objection, '');
  }
  for (const use of uses) {
    const clause = spell.find(({ action }) => action === use);
    const objection = clause
      ? await objectionToAction(host, rights, clause)
      : rights.objectionTo(use, use.definition.permissions);
    if (objection) throw new SpellError('refused', use, objection, '');
  }
  checkAnswer(host.server, rights, spell);
  return rights;
}

/** What the caster and the editors of these rituals may all do, as things stand now. */
export async function rightsBehind(facts: CastFacts, rituals: readonly Ritual[]): Promise<Rights> {
  const { server } = facts;
  if (rituals.length > 0) server.shareWith(await editorsOf(server, rituals));
  return Rights.of(facts, [server.caster]);
}

/** Lets tomes refuse the spell, by their guards and by their actions' own checks. */
export async function consultTomes(host: WordHost, { spell, uses }: Prepared): Promise<void> {
  await consultGuards(host, uses);
  for (const clause of spell)
    if (clause.action.definition.spec.check) await checkAction(clause, host);
}

export async function consultGuards(host: WordHost, uses: readonly Use[]): Promise<void> {
  for (const use of uses) if (use.definition.spec.guards) await guard(use, host);
}

/** Whether the action, as it is used here, changes nothing. */
export function onlyShows(host: Host, action: Use): boolean {
  const { answer, shows } = action.definition.spec;
  return answer !== undefined || Boolean(shows?.(callOf(action, host)));
}

export async function objectionToAction(host: WordHost, rights: Rights, clause: Clause) {
  const { action, objects } = clause;
  if (action.definition.spec.shows && onlyShows(host, action))
    return rights.denial(action.definition);
  const givenDiscord = objects.some(({ kind }) => host.server.isDiscord(kind, undefined));
  const definition = await asUsed(host, clause);
  return rights.objectionTo({ definition, kind: action.kind }, neededFor(definition, givenDiscord));
}

/** What a use needs cannot be told while a value is unread. Planning asks again. */
export async function asUsed(host: WordHost, { action, refinements }: Clause): Promise<Definition> {
  const { definition } = action;
  const isUnread = ({ parts, values }: Use) => parts && values[0] === undefined;
  if (!definition.spec.needs || [action, ...refinements].some(isUnread)) return definition;
  const declared = refinements.filter((use) => !use.definition.plain);
  return withNeeds(definition, actionCall(action, host, await optionsOf(declared, host)));
}

/** A ritual lends no rights: whoever saved it must have them too. */
async function editorsOf(server: ServerView, rituals: Prepared['rituals']): Promise<Actor[]> {
  const editors: Actor[] = [];
  for (const { name, editorId } of rituals) {
    if (!editorId || editorId === server.caster.id) continue;
    const editor = await server.actor(editorId);
    if (!editor) {
      const message = `Whoever saved the ritual ${code(name)} has left the server.`;
      throw new SpellError('refused', WHOLE_SPELL, message, 'Save it again to make it yours.');
    }
    editors.push(editor);
  }
  return editors;
}
