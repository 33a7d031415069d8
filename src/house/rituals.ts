import { MOST_PER_SERVER } from '../automation/backstage.js';
import { type Cast, RITUALS } from '../bot/cast.js';
import { bindValues, readAndCheck } from '../bot/prepare.js';
import { checkingInner, innerSpell } from '../bot/trial.js';
import { Refusal, SpellError } from '../spell/errors.js';
import { JOINTS } from '../spell/reader.js';
import { expand, placesIn, type Ritual } from '../spell/ritual.js';
import { normalise } from '../spell/scanner.js';
import type { Named, Use } from '../spell/spell.js';
import { code, shorten } from '../spell/text.js';
import { tome } from '../spell/tome.js';
import { describeRitual } from './entries.js';
import { MANAGERS } from './house.js';

const MOST_PARAMS = 8;
const MOST_TRIALS = 400;
/** Stands for an argument while a ritual is checked. No value is read from it. */
const UNKNOWN = '…';

const saved = ({ services, serverId }: Cast) =>
  services.store.entries.section<Ritual>(serverId, RITUALS);

export const rituals = tome('rituals', { description: 'Spells with names of their own' }, (t) => {
  const kind = t.kind<Ritual>('rituals', {
    id: (ritual) => ritual.name,
    line: describeRitual,
    fields: { params: (ritual) => ritual.params.join(' '), spell: (ritual) => ritual.spell },
  });

  t.type('rituals', {
    description: "This server's rituals",
    examples: ['rituals'],
    kind,
    get: ({ cast }) => [...saved(cast).values()].sort((a, b) => a.name.localeCompare(b.name)),
  });

  t.chapter({ ...MANAGERS, kind }, (c) => {
    c.action('ritual', {
      description: 'Saves a spell, or a piece of one, under a name: NAME [PARAM…] = SPELL',
      examples: [
        'ritual raiders = members joined:10m no-avatar',
        'ritual hush who = $who timeout for:1h',
      ],
      synonyms: ['alias', 'macro'],
      done: 'Saved a ritual',
      params: { definition: { value: 'text', rest: true, verbatim: true } },
      check: ({ cast, args }) => tryRitual(cast, parseRitual(cast, args.definition)),
      async run(_, { cast, args }) {
        const ritual = parseRitual(cast, args.definition);
        const { name, params } = ritual;
        const verb = saved(cast).has(name) ? 'Replaced' : 'Saved';
        await cast.services.store.entries.set(cast.serverId, RITUALS, name, ritual);
        const usage = [cast.prefix + name, ...params.map((param) => param.toUpperCase())];
        return `${verb} the ritual ${name}. Cast it as ${code(usage.join(' '))}.`;
      },
    });
    c.action('delete', {
      description: 'Deletes rituals',
      examples: ['rituals name:hush delete'],
      done: 'Deleted',
      repeatable: true,
      apply: ({ name }, { cast }) =>
        cast.services.store.entries.delete(cast.serverId, RITUALS, name),
    });
  });
});

export function checkedName(text: string, what: string): string {
  const name = normalise(text);
  if (/^\p{L}[\p{L}\p{M}\p{N}_-]{0,31}$/u.test(name)) return name;
  throw new Refusal(
    `${code(shorten(text, 40))} cannot name a ${what}. Use up to 32 letters, digits and hyphens, a letter first.`,
  );
}

function parseRitual(cast: Cast, text: string): Ritual {
  const [, head = '', body = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  const [first, ...others] = head.trim().split(/\s+/);
  const spell = innerSpell(cast, body);
  if (!first || !spell) throw new Refusal('It goes `ritual NAME [PARAM…] = SPELL`.');
  const name = checkedName(first, 'ritual');
  const params = others.map((param) => param.replace(/^\$/, '').toLowerCase());

  const { vocabulary } = cast;
  if (vocabulary.lookUp(name).length > 0 || vocabulary.ritual(name) || JOINTS.includes(name)) {
    throw new Refusal(`${code(name)} is a word already, and a ritual cannot shadow one.`);
  }
  if (!saved(cast).has(name) && saved(cast).size >= MOST_PER_SERVER) {
    throw new Refusal(`A server can have at most ${MOST_PER_SERVER} rituals.`);
  }
  if (params.length > MOST_PARAMS)
    throw new Refusal(`A ritual can have at most ${MOST_PARAMS} parameters.`);
  if (new Set(params).size < params.length)
    throw new Refusal('Each parameter needs a name of its own.');
  const unused = params.find((param) => !placesIn(spell).includes(param));
  if (unused) throw new Refusal(`The spell never uses ${code(`$${unused}`)}.`);
  const stray = placesIn(spell.replace(/(["`]).*?\1/gs, '')).find(
    (place) => !params.includes(place),
  );
  if (stray)
    throw new Refusal(`${code(`$${stray}`)} is not a parameter. Name it before the \`=\`.`);
  return { name, params, spell, editorId: cast.scene.caster.id };
}

/** A ritual is sound if it checks with some arguments, on its own or after some type. */
function tryRitual(cast: Cast, ritual: Ritual): Promise<undefined> {
  const lookUp = (name: string) => (name === ritual.name ? ritual : cast.ritual(name));
  const named = new Map<string, Named>();
  const isKnown = ({ parts, argParts }: Use) =>
    [parts ?? [], ...Object.values(argParts ?? {})]
      .flat()
      .every(({ text }) => !text.includes(UNKNOWN));

  return checkingInner(cast, ritual.spell, async (inner) => {
    let first: SpellError | undefined;
    for (const [text, subject] of trialsOf(cast, ritual)) {
      try {
        const { uses } = await readAndCheck(inner, text, { ritual: lookUp, named, subject });
        const fixed = uses.filter(
          (use) => isKnown(use) && !use.parts?.some(({ text }) => /^this$/i.test(text)),
        );
        await bindValues(inner, fixed);
        // Once more by its name, which counts it among the rituals that are nested.
        if (ritual.params.length === 0 && text === ritual.spell)
          await readAndCheck(inner, ritual.name, { ritual: lookUp, named, subject });
        return undefined;
      } catch (error) {
        if (!(error instanceof SpellError)) throw error;
        if (error.code === 'limit') throw new Refusal(error.message);
        first ??=
          text === ritual.spell
            ? error
            : new SpellError(error.code, { start: 0, end: 0 }, error.message, error.suggestion);
        if (error.code === 'unknown-word' && ritual.params.length === 0) break;
      }
    }
    throw first;
  });
}

function* trialsOf(
  { scene, vocabulary, serverId }: Cast,
  ritual: Ritual,
): Generator<[string, string]> {
  const samples = [
    `<@${scene.caster.id}>`,
    UNKNOWN,
    `<#${scene.channelId}>`,
    `<@&${serverId}>`,
    '10',
    '10m',
  ];
  const standsAlone = (param: string) =>
    new RegExp(`(^|\\s)\\$${param}(\\s|$)`, 'iu').test(ritual.spell);
  let argumentLists: string[][] = [[]];
  for (const param of ritual.params) {
    const options = standsAlone(param) ? samples : [UNKNOWN];
    argumentLists = argumentLists
      .flatMap((list) => options.map((it) => [...list, it]))
      .slice(0, MOST_TRIALS);
  }
  const types = vocabulary.definitions.filter(
    ({ category, spec }) => category === 'type' && !spec.value && !spec.standsFor,
  );
  let count = 0;
  for (const lead of ['', ...types.map(({ word }) => `${word} `)]) {
    for (const list of argumentLists) {
      const text =
        lead +
        expand(
          ritual,
          list.map((arg) => [{ text: arg, quoted: false }]),
        );
      if (count++ > MOST_TRIALS) return;
      yield [text, 'messages'];
      if (/\bthis\b/i.test(text)) yield [text, 'members'];
    }
  }
}
