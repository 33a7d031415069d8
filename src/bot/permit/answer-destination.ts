import type { Spell, Use } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { ServerView } from '../model/server-view.js';
import type { Rights } from './rights.js';

/** Safety rules 1 and 7, for where the answer goes and whom it pings. */
export function checkAnswer(server: ServerView, rights: Rights, spell: Spell): void {
  checkPings(server, spell, checkedDestination(server, rights, spell));
}

/** `to:` posts in another channel, so it takes the right to post there, and its rules apply. */
function checkedDestination(server: ServerView, rights: Rights, spell: Spell): string {
  const idOf = (use: Use) => (use.values[0] as { id: string } | undefined)?.id;
  const uses = spell.flatMap(({ refinements }) => refinements);
  const [to, ...more] = uses.filter((use) => use.definition.word === 'to');
  const id = to && idOf(to);
  if (!to || !id) return server.channelId;
  const second = more.find((use) => idOf(use) !== id);
  if (second)
    throw new SpellError(
      'refinement',
      second,
      'A spell has one answer, which goes to one channel.',
      '',
    );

  const refuse = (objection: string) => new SpellError('refused', to, objection, '');
  if (server.caster.lacks(['SendMessages'], id).length > 0)
    throw refuse(`You need Send Messages in <#${id}>.`);
  if (!server.mayPostIn(id)) throw refuse(`I need Send Messages in <#${id}>.`);
  for (const { action } of spell) {
    const denial = rights.denial(action.definition, id);
    if (denial) throw refuse(denial);
  }
  return id;
}

/** An action that posts by itself, as `say` does, asks in each channel. */
function checkPings(server: ServerView, spell: Spell, channelId: string): void {
  for (const { action, refinements } of spell) {
    const notify = refinements.find((use) => use.definition.word === 'notify');
    if (!notify || !action.definition.spec.answer) continue;
    if (server.mayPing(notify.values[0], channelId)) continue;
    const objection = `To ping that role in <#${channelId}>, you and I need Mention Everyone.`;
    throw new SpellError('refused', notify, objection, '');
  }
}
