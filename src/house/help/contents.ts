import type { Answer, Topics } from '../../bot/model/answer.js';
import { RITUALS } from '../../bot/model/setup.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code, fold } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Tome } from '../../spell/words/tome.js';
import { cookbook, describeRecipes, recipesFor } from './cookbook.js';
import { describeRitual } from './entries.js';

/** Those that a moderator meets first. The owner's own come before them, and the rest after. */
const FIRST_TOMES = `members messages contents moderation bans cleanup warnings sets reports roles
  locks channels threads speech reactions voice invites tree-lore`.split(/\s+/);

/** Discord's limit for one menu. */
const MOST_OPTIONS = 25;
const OTHER_TOMES = 'other tomes';
/** No tome's name starts so. */
const JOB = 'job:';

/** The tomes that have words in this server, those of the bot itself last. */
export function tomesOf({ vocabulary, setup }: Cast): Tome[] {
  const rank = ({ name, builtIn }: Tome) => {
    if (setup.isHouse(name)) return FIRST_TOMES.length + 1;
    if (FIRST_TOMES.includes(name)) return FIRST_TOMES.indexOf(name);
    return builtIn ? FIRST_TOMES.length : -1;
  };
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

/** Every definition, by tome. */
export function everyWord(cast: Cast): string[] {
  const tomes = listedTomes(cast);
  return [
    `**Tomes** · ${tomes.map(({ name }) => name).join(', ')}`,
    ...headed("**This server's rituals**", savedRituals(cast)),
    ...tomes.flatMap(describeTome),
  ];
}

function listedTomes(cast: Cast): Tome[] {
  return tomesOf(cast).filter((tome) => describeTome(tome).length > 0);
}

/** One screen of a phone. Its menus and the pages after it have the rest. */
export function contents(cast: Cast): Answer {
  const typed = (spell: string) => code(cast.setup.prefix + spell);
  const [first, ...others] = cookbook().featured;
  const lines = [
    'A spell is a **type**, any **selectors**, an **action**, and any **refinements**:',
    typed('members joined:10m timeout for:1h'),
    `End with \`preview\` to see what it would touch. ${typed('undo')} takes it back.`,
    '',
    `- ${typed('setup')} protects a server.`,
    `- ${typed(`help ${first}`)} has spells for a job. Also ${others.join(', ')}.`,
    `- ${typed('help timeout')} explains a word.`,
    `- ${typed('help members')} says what can follow.`,
    `- ${typed('help all')}, or Next, lists every word.`,
  ];
  return { text: lines.join('\n'), topics: topicsOf(cast) };
}

/** The tomes for which there is no room share the last option. */
function topicsOf(cast: Cast): Topics {
  const { prefix } = cast.setup;
  const { featured, recipes } = cookbook();
  const jobs = new Set([...featured, ...recipes.map(({ section }) => fold(section))]);
  const tomes = listedTomes(cast);
  const room = tomes.length > MOST_OPTIONS ? MOST_OPTIONS - 1 : MOST_OPTIONS;
  const [single, others] = [tomes.slice(0, room), tomes.slice(room)];
  const options = single.map(({ name, description }) => ({ label: name, description }));
  if (others.length > 0) {
    options.push({ label: OTHER_TOMES, description: others.map(({ name }) => name).join(', ') });
  }
  const jobOptions = [...jobs].map((job) => ({
    label: job.replace(/^./, (it) => it.toUpperCase()),
    value: JOB + job,
  }));
  return {
    menus: [
      { placeholder: 'Spells for a job', options: jobOptions },
      { placeholder: 'Words by tome', options },
    ],
    more: everyWord(cast).join('\n'),
    choose(value) {
      if (value.startsWith(JOB))
        return describeRecipes(recipesFor(value.slice(JOB.length)), prefix).join('\n') || value;
      const chosen = value === OTHER_TOMES ? others : single.filter(({ name }) => name === value);
      return chosen.flatMap(describeTome).join('\n') || value;
    },
  };
}

function headingOf({ name, description }: Tome): string {
  return description ? `**${name}** · ${description}` : `**${name}**`;
}

function headed(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [heading, ...lines] : [];
}
