import type { Answer, Topics } from '../../bot/model/answer.js';
import { RITUALS } from '../../bot/model/setup.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Tome } from '../../spell/words/tome.js';
import { describeRitual } from './entries.js';

/** Enough for a moderator's first spells. */
const FIRST_WORDS = 'members joined messages contains count purge timeout ban preview'.split(' ');

/** The standard tomes, the tutorial first. Any other is the owner's own, and comes before them. */
const STANDARD_TOMES = `tree-lore members messages contents moderation bans cleanup warnings sets
  reports roles locks channels threads speech reactions voice invites parts invitations emojis
  server making guests editing fields counters`.split(/\s+/);

/** Discord's limit for one menu. */
const MOST_OPTIONS = 25;
const OTHER_TOMES = 'other tomes';

/** The tomes that have words in this server, those of the bot itself last. */
export function tomesOf({ vocabulary, setup }: Cast): Tome[] {
  const rank = ({ name }: Tome) =>
    setup.isHouse(name) ? STANDARD_TOMES.length : STANDARD_TOMES.indexOf(name);
  return vocabulary.tomes
    .filter(({ name }) => !setup.isDisabled(name))
    .sort((a, b) => rank(a) - rank(b));
}

export function savedRituals({ setup }: Cast): string[] {
  const saved = [...setup.saved<Ritual>(RITUALS).values()];
  return saved.sort((a, b) => a.name.localeCompare(b.name)).map(describeRitual);
}

export function describeTome(tome: Tome): string[] {
  const lines = [...tome.definitions.map(String), ...tome.rituals.map(describeRitual)];
  return headed(headingOf(tome), lines);
}

/** The definitions that fit, under the names of their tomes. */
export function byTome(cast: Cast, fits: (definition: Definition) => boolean): string[] {
  return tomesOf(cast).flatMap((tome) =>
    headed(headingOf(tome), tome.definitions.filter(fits).map(String)),
  );
}

/** How a spell is built, the words to begin with, and then every word. */
export function contents(cast: Cast): Answer {
  const { prefix } = cast.setup;
  const tomes = tomesOf(cast).filter((tome) => describeTome(tome).length > 0);
  const lines = [
    'A spell is a **type**, any **selectors**, an **action**, and any **refinements**, in that order.',
    `Try ${code(`${prefix}members joined:1h count`)}. ${code(`${prefix}grimoire WORD`)} explains a word or a tome.`,
    ...headed('**Start here**', firstWords(cast, tomes)),
    `**Tomes** · ${tomes.map(({ name }) => name).join(', ')}`,
    ...headed("**This server's rituals**", savedRituals(cast)),
    ...tomes.flatMap(describeTome),
  ];
  return { text: lines.join('\n'), topics: menuOf(tomes) };
}

function firstWords({ vocabulary }: Cast, tomes: readonly Tome[]): string[] {
  const isHere = (definition: Definition) => tomes.some(({ name }) => name === definition.tome);
  return FIRST_WORDS.flatMap((word) => vocabulary.lookUp(word).findLast(isHere) ?? []).map(String);
}

/** The tomes for which there is no room share the last option. */
function menuOf(tomes: readonly Tome[]): Topics {
  const room = tomes.length > MOST_OPTIONS ? MOST_OPTIONS - 1 : MOST_OPTIONS;
  const [single, others] = [tomes.slice(0, room), tomes.slice(room)];
  const options = single.map(({ name, description }) => ({ label: name, description }));
  if (others.length > 0) {
    options.push({ label: OTHER_TOMES, description: others.map(({ name }) => name).join(', ') });
  }
  return {
    placeholder: 'Browse by tome',
    more: '',
    options,
    choose(label) {
      const chosen = label === OTHER_TOMES ? others : single.filter(({ name }) => name === label);
      return chosen.flatMap(describeTome).join('\n') || label;
    },
  };
}

function headingOf({ name, description }: Tome): string {
  return description ? `**${name}** · ${description}` : `**${name}**`;
}

function headed(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [heading, ...lines] : [];
}
