import { type Clause, type Spell, typeOf, type Use, usesOf } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { replacePlaces } from '../../spell/syntax/places.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Loan, Offer } from '../model/offer.js';
import { isAsShown } from '../model/offer.js';
import { Rights } from '../permit/rights.js';
import { textOf, wordsWithPlaces } from '../places/find.js';
import { fillArguments, openingsIn, paramsIn, takesText } from './arguments.js';
import { onlyLooks, pointersOfWord, posts, reachOf } from './reach.js';

// An offer is the one place where rights are lent, so what it may do is narrow.

const HOUSE_ACTIONS = ['later', 'pause', 'resume', 'note'];
const SWITCHES = ['pause', 'resume'];
/** A member chooses their own name, and `keep:{me.name}` would let them replace any kept post. */
const SAFE_IN_ANY_PLACE = /(^|-)id$/;

type Terms = Pick<Offer, 'roleId' | 'channelId' | 'params'>;

function refuse(use: Use, message: string, suggestion = ''): never {
  throw new SpellError('refused', use, message, suggestion);
}

/** Makes a spell that has just been read ready to run for a member, or refuses it. */
export async function lend(host: WordHost, loan: Loan, spell: Spell): Promise<void> {
  const { server, setup } = host;
  const { offer } = loan;
  const first = spell[0]?.action as Use;
  if (!isAsShown(offer, setup)) refuse(first, 'Its ritual has changed since it was offered.');
  checkLimits(host, offer, spell);

  const { borrower } = server;
  const own = await Rights.of(host, borrower ? [borrower] : []);
  for (const use of usesOf(spell)) {
    const denial = own.denial(use.definition);
    if (denial) refuse(use, denial);
  }
  for (const [clause, reach] of reachOf(spell)) {
    clause.action.followsThis = reach.has('this');
    // A reply goes where `this` is, which for a typed spell or a right click is here.
    const isHere = reach.has('here') || (reach.has('this') && !clause.action.definition.spec.with);
    const isTheirChoice = posts(clause) && isHere && !offer.channelId && !loan.isPressed;
    if (isTheirChoice && borrower?.lacks(['SendMessages'], server.channelId).length)
      refuse(clause.action, 'It would post where the member may not write.');
  }
  fillArguments(spell, loan, server);
}

/** Throws what keeps this spell from being offered on these terms. */
export function checkLimits(host: WordHost, terms: Terms, spell: Spell): void {
  checkParams(terms, spell);
  for (const [at, clause] of spell.entries()) {
    checkHouseWords(host, clause);
    checkPlaces(host, clause);
    checkAnswer(clause, spell[at - 1]);
  }
  for (const [clause, reach] of reachOf(spell)) {
    if (onlyLooks(clause) || posts(clause)) continue;
    const { action } = clause;
    const changes = `${code(action.definition.word)} changes what`;
    if (reach.has('this') && !terms.roleId)
      refuse(action, `${changes} the member points at, so the offer must name a role.`);
    if (reach.has('here') && !terms.channelId)
      refuse(action, `${changes} is where the member casts it, so the offer must name a channel.`);
  }
}

export function usesThis(host: WordHost, spell: Spell): boolean {
  const inPlaces = spell.flatMap((clause) => wordsWithPlaces(clause, host));
  return (
    usesOf(spell).some((use) => pointersOfWord(use).includes('this')) ||
    inPlaces.some((use) => placesIn(use).some(({ type }) => type === 'this'))
  );
}

/** Whether the clause's answer would go to the member. */
export function answersMember(clause: Clause, spell: Spell, channelId?: string): boolean {
  const { answer, condition } = clause.action.definition.spec;
  if (!answer || condition) return false;
  const to = spell.flatMap((it) => it.refinements).find((it) => it.definition.word === 'to');
  const destination = (to?.values[0] as { id: string } | undefined)?.id;
  return (
    !to || pointersOfWord(to).length > 0 || (channelId !== undefined && destination === channelId)
  );
}

function checkParams({ params }: Terms, spell: Spell): void {
  const names = params.map(({ name }) => name);
  for (const { use, parts, takes } of openingsIn(spell)) {
    const [name] = paramsIn(parts, names);
    if (!name || takes === 'text' || takes === 'spell') continue;
    const isDuration = params.some((it) => it.name === name && it.isDuration);
    if (takes === 'duration' && isDuration && textOf(parts).toLowerCase() === `$${name}`) continue;
    refuse(
      use,
      `A member must not choose the value of ${code(use.definition.word)}.`,
      'A parameter of an offer is a duration, the name of a new thing, or text for `say:`, `title:`, `reason:` or `note`.',
    );
  }
}

function checkHouseWords(host: WordHost, clause: Clause): void {
  const { action, objects } = clause;
  const isSwitched = SWITCHES.includes(action.definition.word) || action.definition.spec.condition;
  for (const type of objects.flatMap((object) => typeOf(object) ?? [])) {
    const isSwitchable = ['wards', 'schedules'].includes(type.definition.word);
    if (!(isSwitchable && isSwitched)) checkHouseWord(host, type, type.definition);
  }
  checkHouseWord(host, action, action.definition);
}

function checkHouseWord({ setup }: WordHost, use: Use, { word, tome, spec }: Definition): void {
  const isOpen = spec.standsFor || spec.condition || tome === 'language' || word === 'entries';
  if (!setup.isHouse(tome) || isOpen || HOUSE_ACTIONS.includes(word)) return;
  refuse(
    use,
    `An offer cannot use ${code(word)}.`,
    'Of the words that manage the bot, it can use `later`, `pause`, `resume`, `note` and `entries`.',
  );
}

function placesIn({ parts }: Use): { type: string; field: string }[] {
  const places: { type: string; field: string }[] = [];
  replacePlaces(textOf(parts), (type, field) => void places.push({ type, field }));
  return places;
}

function checkPlaces(host: WordHost, clause: Clause): void {
  for (const use of wordsWithPlaces(clause, host)) {
    const isText =
      takesText(use) || (use === clause.action && use.definition.spec.value === 'text');
    for (const { type, field } of placesIn(use)) {
      const [definition] = host.vocabulary.lookUp(type);
      if (definition?.category === 'type') checkHouseWord(host, use, definition);
      if (isText || SAFE_IN_ANY_PLACE.test(field)) continue;
      const message = `A member could steer ${code(use.definition.word)} through ${code(`{${type}.${field}}`)}.`;
      refuse(use, message, 'In an offer, only an id such as `{me.id}` can stand there.');
    }
  }
}

/** An answer is selected again with the member's own rights, so it cannot share a changed set. */
function checkAnswer(clause: Clause, previous: Clause | undefined): void {
  const isForMember = !clause.refinements.some(({ definition }) => definition.word === 'to');
  const isAnswer = onlyLooks(clause) && !clause.action.definition.spec.condition;
  if (!isAnswer || !isForMember || !previous || onlyLooks(previous)) return;
  if (follows(clause, previous)) {
    const message = 'In an offer, an answer after a change must pick its own things.';
    refuse(clause.action, message, 'Name them again, or post them: `here say:"{them.name}"`.');
  }
}

/** Whether the clause is about the things of the one before. */
export function follows({ objects }: Clause, previous: Clause): boolean {
  return objects.some(
    (object) =>
      object.maker ||
      previous.objects.includes(object) ||
      typeOf(object)?.definition.spec.standsFor === 'previous',
  );
}
