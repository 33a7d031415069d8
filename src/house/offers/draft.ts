import { dryRun, handlesRoles, rolesNamedIn } from '../../bot/dry-run/dry-run.js';
import { innerSpell, ritualsBehind } from '../../bot/dry-run/inner-spell.js';
import { openingsIn, paramsIn } from '../../bot/lend/arguments.js';
import { answersMember, checkLimits, usesThis } from '../../bot/lend/limits.js';
import { MODERATORS_PERMISSIONS } from '../../bot/model/moderators.js';
import { type Offer, spellOfOffer, wordingOf } from '../../bot/model/offer.js';
import type { Prepared } from '../../bot/model/request.js';
import { textOf } from '../../bot/places/find.js';
import { pointsAt } from '../../bot/read/pointers.js';
import { bindValues } from '../../bot/read/prepare.js';
import { readKeepingNames } from '../../bot/read/saved-names.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';
import { SUBJECTS } from '../../discord/words/offer-controls.js';
import type { Clause, Use } from '../../spell/read/spell.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { Permission } from '../../spell/words/needs.js';
import { DAY } from '../../time/duration.js';

/** As many as a form has fields. */
const MOST_PARAMS = 5;
const USUAL_LONGEST = 7 * DAY;
/** It serves as a text and as a duration. */
const SAMPLE = '1m';
const PLACES = ['channels', 'threads'];

/** What the offerer chooses. The rest of an offer follows from its ritual. */
export type Terms = Pick<Offer, 'name' | 'roleId' | 'channelId' | 'cooldown' | 'isApp' | 'longest'>;

export interface Draft {
  readonly offer: Offer;
  /** The permissions that its words need. */
  readonly lends: readonly Permission[];
}

/** The offer as the caster would make it. Throws a `Refusal` that says why they cannot. */
export async function draftOffer(cast: Cast, terms: Terms): Promise<Draft> {
  const [borrowed] = ritualsBehind(cast);
  if (borrowed || cast.unattended)
    throw new Refusal('Only a person can offer, in their own words.');
  const ritual = cast.setup.ritual(terms.name) as Ritual;
  if (ritual.params.length > MOST_PARAMS)
    throw new Refusal(`An offered ritual can have at most ${MOST_PARAMS} parameters.`);

  // What `this` and `here` will be is the member's choice, so each kind of them is tried.
  const drafts: Draft[] = [];
  const mistakes: SpellError[] = [];
  for (const subject of SUBJECTS) {
    for (const place of PLACES) {
      try {
        drafts.push(await draftFor(cast, terms, ritual, { runner: 'offer', subject, place }));
        break;
      } catch (error) {
        if (!(error instanceof SpellError)) throw error;
        mistakes.push(error);
      }
    }
    if (drafts[0]?.offer.subjects.length === 0) break;
  }
  const [first] = drafts;
  if (!first) {
    const { message, suggestion } =
      mistakes.find((it) => it.code === 'refused') ?? mistakes[0] ?? {};
    throw new Refusal(`I cannot offer ${code(terms.name)}. ${message} ${suggestion}`.trim());
  }
  const subjects = drafts.flatMap(({ offer }) => offer.subjects);
  return {
    offer: { ...first.offer, subjects, pins: Object.fromEntries(cast.pins ?? []) },
    lends: [...new Set(drafts.flatMap(({ lends }) => lends))],
  };
}

async function draftFor(cast: Cast, terms: Terms, ritual: Ritual, prospect: Prospect) {
  const { name, params: names } = ritual;
  const text = spellOfOffer({ name, params: names.map((it) => ({ name: it, isDuration: false })) });
  const trial = cast.inner(text, [], prospect);
  const all = await readWithLaters(trial, prospect);
  const durations = all
    .flatMap(({ spell }) => openingsIn(spell))
    .flatMap(({ parts, takes }) => (takes === 'duration' ? paramsIn(parts, names) : []));
  const params = names.map((it) => ({ name: it, isDuration: durations.includes(it) }));
  for (const { spell } of all) checkLimits(trial, { ...terms, params }, spell);

  const called = all.flatMap(({ rituals }) => rituals).filter(({ tome }) => !tome);
  const offer: Offer = {
    ...terms,
    authorId: cast.server.caster.id,
    savedAt: cast.now,
    params,
    longest: durations.length > 0 ? (terms.longest ?? USUAL_LONGEST) : undefined,
    subjects: all.some(({ spell }) => usesThis(trial, spell)) ? [prospect.subject as string] : [],
    powers: await powersGiven(
      trial,
      all.flatMap(({ spell }) => spell),
    ),
    shown: Object.fromEntries(called.map((it) => [it.name, wordingOf(it)])),
    pins: {},
  };
  const args = Object.fromEntries(names.map((it) => [it, SAMPLE]));
  const loan = { offer, borrowerId: offer.authorId, args };
  await dryRun(cast.inner(text, [], { ...prospect, loan }));
  await checkPings(
    trial,
    all.flatMap(({ uses }) => uses),
  );
  const lends = all.flatMap(({ uses }) => uses.flatMap(({ definition }) => definition.permissions));
  return { offer, lends };
}

/** The spell, and each one that it leaves for later. */
async function readWithLaters(cast: Cast, prospect: Prospect): Promise<Prepared[]> {
  const prepared = await readKeepingNames(cast, prospect);
  const all = [prepared];
  for (const { parts, takes } of openingsIn(prepared.spell)) {
    if (takes !== 'spell') continue;
    const later = cast.inner(innerSpell(cast, textOf(parts)), [], prospect);
    const [inner] = await readWithLaters(later, prospect);
    const answering = inner?.spell.find((clause) => answersMember(clause, inner.spell));
    if (answering) {
      const message = 'Nobody is there for an answer after `later`.';
      throw new SpellError('refused', answering.action, message, 'Name a channel with `to:`.');
    }
    if (inner) all.push(inner);
  }
  return all;
}

/** Otherwise each use would leave out its post, and the offerer would not be there to see it. */
async function checkPings(cast: Cast, uses: readonly Use[]): Promise<void> {
  const { server } = cast;
  for (const use of uses) {
    if (use.definition.word !== 'notify' || pointsAt(use, MOVING)) continue;
    await bindValues(cast, [use]);
    if ([...server.channelIds()].some((id) => server.mayPing(use.values[0], id))) continue;
    throw new SpellError('refused', use, 'To ping that role, you and I need Mention Everyone.', '');
  }
}

async function powersGiven(cast: Cast, clauses: readonly Clause[]): Promise<Permission[]> {
  const powers = new Set<Permission>();
  for (const clause of clauses.filter(handlesRoles)) {
    if (clause.action.definition.word === 'revoke') continue;
    await bindValues(cast, [clause.action]);
    for (const role of await rolesNamedIn(cast, clause))
      for (const power of cast.server.powersAnywhereOf(role)) powers.add(power);
  }
  return MODERATORS_PERMISSIONS.filter((it) => powers.has(it));
}
