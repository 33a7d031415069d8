import type { Cast } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import { fieldsOf } from '../../spell/run/fields.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, fold, listed, shorten } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Kind } from '../../spell/words/kind.js';
import type { Tome } from '../../spell/words/tome.js';
import { byTome, contents, describeTome, everyWord, savedRituals, tomesOf } from './contents.js';
import { cookbook, describeRecipes, recipesFor, recipesTagged } from './cookbook.js';
import { describeKind, describeRitual, describeWord } from './entries.js';
import { defineExplain } from './explain.js';

const CATEGORIES = ['type', 'selector', 'action', 'refinement'];

export const grimoire = tome('grimoire', { description: 'Help' }, (t) => {
  const topic = t.value('topic', {
    description: 'a job, a word, a tome, a category or a kind',
    keepsCommas: true,
    parse: (text) => text,
    suggest: ({ cast }) => [
      ...cookbook().featured,
      ...tomesOf(cast).flatMap((it) => [it.name, ...it.definitions.map(({ word }) => word)]),
    ],
  });

  t.chapter({ permission: 'none', anywhere: true }, (c) => {
    c.action('grimoire', {
      description: 'Gives spells for a job, or explains a word, tome, category or kind',
      examples: ['grimoire', 'help raid', 'grimoire timeout', 'grimoire members'],
      aliases: ['help'],
      synonyms: ['commands'],
      params: { topic: { value: topic, optional: true, rest: true } },
      answer: (_, { cast, args }) => (args.topic ? lookUp(cast, args.topic) : contents(cast)),
    });
    defineExplain(c);
  });
});

function lookUp(cast: Cast, topic: string): string {
  const { vocabulary } = cast;
  const { prefix } = cast.setup;
  const typed = topic.startsWith(prefix) ? topic.slice(prefix.length) : topic;
  const name = asOneWord(cast, normalise(typed.replace(/^["“`]|["”`]$|:.*/gs, '').trim()));
  const tomes = tomesOf(cast);
  const isHere = (definition: Definition) => tomes.some((each) => each.name === definition.tome);
  const kind = vocabulary.kind(name);
  const ritual = cast.setup.ritual(name) ?? vocabulary.ritual(name);
  const named = tomes.find((each) => fold(each.name) === name);
  const category = CATEGORIES.find((each) => name === each || name === `${each}s`);

  const words = vocabulary.lookUp(name).filter(isHere);
  const lines = [
    ...words.flatMap((definition) => describeWord(definition, vocabulary, prefix)),
    ...(kind
      ? describeKind(kind, vocabulary.definitions.filter(isHere), fieldNames(cast, kind))
      : []),
    ...(ritual ? [describeRitual(ritual)] : []),
    ...(name === 'rituals' ? savedRituals(cast) : []),
    ...(named && !isOnly(words, named) ? describeTome(named) : []),
    ...(category ? byTome(cast, (definition) => definition.category === category) : []),
  ];
  if (lines.length === 0) return name === 'all' ? everyWord(cast).join('\n') : search(cast, name);
  return [...lines, ...describeRecipes(recipesTagged(name), prefix)].join('\n');
}

/** "time out" and "anti-spam" are asked for as people write them. */
function asOneWord({ vocabulary }: Cast, name: string): string {
  const pieces = name.split(/[ -]+/);
  const isKnown = (word: string) => vocabulary.lookUp(word).length + recipesTagged(word).length > 0;
  return (pieces.length === 2 && [pieces.join('-'), pieces.join('')].find(isKnown)) || name;
}

/** With those that tomes add, whoever may read them. */
function fieldNames(cast: Cast, kind: Kind): string[] {
  return [...fieldsOf(cast, kind).keys()];
}

/** A tome that holds nothing but the word of its own name would only repeat it. */
function isOnly(words: readonly Definition[], { definitions, rituals }: Tome): boolean {
  return words.length > 0 && rituals.length === 0 && definitions.every((it) => words.includes(it));
}

function search(cast: Cast, name: string): string {
  const { vocabulary } = cast;
  const { prefix } = cast.setup;
  const terms = fold(name).split(' ');
  const meant = vocabulary.meantBy(name);
  const mentions = ({ word, description = '' }: Definition) =>
    terms.every((term) => fold(`${word} ${description}`).includes(term));
  // Under a job's own name, the words that merely mention it are noise.
  const isJob = recipesTagged(name).length > 0;
  const found = [
    ...byTome(cast, (definition) => meant.includes(definition)),
    ...describeRecipes(recipesFor(fold(name)), prefix),
    ...byTome(cast, (definition) => !isJob && !meant.includes(definition) && mentions(definition)),
  ];
  if (found.length > 0) return found.join('\n');
  const near = vocabulary.nearest(name).slice(0, 3).map(code);
  const wayOn =
    near.length > 0
      ? `Did you mean ${listed(near, 'or')}?`
      : `${code(`${prefix}grimoire all`)} lists every word.`;
  return `I find nothing about ${code(shorten(name, 60) || '?')}. ${wayOn}`;
}
