import { callOf, guard } from '../../spell/read/bind.js';
import type { Clause, Spell, Use } from '../../spell/read/spell.js';
import { checkAction } from '../../spell/run/options.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import type { Intent } from '../../spell/words/context.js';
import type { Actor } from '../model/server-view.js';
import type { Prepared } from '../read/prepare.js';
import type { Cast } from '../run/cast.js';
import { neededFor, Rights } from './rights.js';

const INTENT_NAMES: Record<Intent, string> = {
  GuildMembers: 'Server Members',
  MessageContent: 'Message Content',
};

const WHOLE_SPELL = { start: 0, end: 0 };

/** Refuses words that cannot work here at all. It needs no values, so it comes before them. */
export function checkAvailable(cast: Cast, uses: readonly Use[]): void {
  for (const use of uses) {
    const objection = unavailable(cast, use);
    if (objection) throw new SpellError('refused', use, objection, '');
  }
}

export function unavailable(cast: Cast, use: Pick<Use, 'definition' | 'kind'>): string | undefined {
  const { scene, services } = cast;
  const { word, tome, category, plain, spec } = use.definition;
  if (!scene.serverId && !(spec.anywhere ?? (plain || category === 'refinement'))) {
    return `${code(word)} works only in a server.`;
  }
  if (services.settings.isDisabled(scene.serverId, tome)) {
    return `${code(word)} belongs to the tome ${tome}, which is disabled in this server.`;
  }
  const intent = spec.intent ?? (category === 'selector' ? use.kind?.intent : undefined);
  if (!intent || intent === 'none' || scene.hasIntent(intent)) return undefined;
  return `${code(word)} needs the ${INTENT_NAMES[intent]} intent, which my owner can switch on in the Developer Portal.`;
}

/** Safety rule 1, as far as it can be told before anything is selected. */
export async function permit(cast: Cast, { spell, uses, rituals }: Prepared): Promise<Rights> {
  const editors = await editorsOf(cast, [...rituals, ...(cast.request.via ?? [])]);
  const rights = await Rights.of(cast, [cast.scene.caster, ...editors]);
  for (const { name, tome = '' } of rituals) {
    const objection = cast.services.settings.isDisabled(cast.serverId, tome)
      ? `${code(name)} belongs to the tome ${tome}, which is disabled in this server.`
      : rights.denial({ word: name, aliases: [], tome });
    if (objection) throw new SpellError('refused', WHOLE_SPELL, objection, '');
  }
  for (const use of uses) {
    const clause = spell.find(({ action }) => action === use);
    const objection = clause
      ? objectionToAction(cast, rights, clause)
      : rights.objectionTo(use, use.definition.permissions);
    if (objection) throw new SpellError('refused', use, objection, '');
  }
  checkPings(cast, spell, checkedDestination(cast, rights, spell));
  return rights;
}

/** `to:` posts in another channel, so it takes the right to post there, and its rules apply. */
function checkedDestination({ scene }: Cast, rights: Rights, spell: Spell): string {
  const idOf = (use: Use) => (use.values[0] as { id: string } | undefined)?.id;
  const uses = spell.flatMap(({ refinements }) => refinements);
  const [to, ...more] = uses.filter((use) => use.definition.word === 'to');
  const id = to && idOf(to);
  if (!to || !id) return scene.channelId;
  const second = more.find((use) => idOf(use) !== id);
  if (second)
    throw new SpellError(
      'refinement',
      second,
      'A spell has one answer, which goes to one channel.',
      '',
    );

  const refuse = (objection: string) => new SpellError('refused', to, objection, '');
  if (scene.caster.lacks(['SendMessages'], id).length > 0)
    throw refuse(`You need Send Messages in <#${id}>.`);
  if (!scene.mayPostIn(id)) throw refuse(`I need Send Messages in <#${id}>.`);
  for (const { action } of spell) {
    const denial = rights.denial(action.definition, id);
    if (denial) throw refuse(denial);
  }
  return id;
}

/** Safety rule 7. An action that posts by itself, as `say` does, asks in each channel. */
function checkPings({ scene }: Cast, spell: Spell, channelId: string): void {
  for (const { action, refinements } of spell) {
    const notify = refinements.find((use) => use.definition.word === 'notify');
    if (!notify || !action.definition.spec.answer) continue;
    if (scene.mayPing(notify.values[0], channelId)) continue;
    const objection = `To ping that role in <#${channelId}>, you and I need Mention Everyone.`;
    throw new SpellError('refused', notify, objection, '');
  }
}

/** Lets tomes refuse the spell, by their guards and by their actions' own checks. */
export async function consultTomes(cast: Cast, { spell, uses }: Prepared): Promise<void> {
  for (const use of uses) if (use.definition.spec.guards) await guard(use, cast);
  for (const clause of spell)
    if (clause.action.definition.spec.check) await checkAction(clause, cast);
}

/** Whether the action, as it is used here, changes nothing. */
export function onlyShows(cast: Cast, action: Use): boolean {
  const { answer, shows } = action.definition.spec;
  return answer !== undefined || Boolean(shows?.(callOf(action, cast)));
}

function objectionToAction(cast: Cast, rights: Rights, { action, objects }: Clause) {
  const { definition } = action;
  if (definition.spec.shows && onlyShows(cast, action)) return rights.denial(definition);
  const givenDiscord = objects.some(({ kind }) => cast.scene.isDiscord(kind, undefined));
  return rights.objectionTo(action, neededFor(definition, givenDiscord));
}

/** A ritual lends no rights: whoever saved it must have them too. */
async function editorsOf({ scene }: Cast, rituals: Prepared['rituals']): Promise<Actor[]> {
  const editors: Actor[] = [];
  for (const { name, editorId } of rituals) {
    if (!editorId || editorId === scene.caster.id) continue;
    const editor = await scene.actor(editorId);
    if (!editor) {
      const message = `Whoever saved the ritual ${code(name)} has left the server.`;
      throw new SpellError('refused', WHOLE_SPELL, message, 'Save it again to make it yours.');
    }
    editors.push(editor);
  }
  return editors;
}
