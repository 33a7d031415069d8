import { type Cast, RITUALS } from '../bot/cast.js';
import type { Answer } from '../bot/voice.js';
import type { Definition } from '../spell/definition.js';
import type { Ritual } from '../spell/ritual.js';
import { normalise } from '../spell/scanner.js';
import { code, fold, listed, shorten } from '../spell/text.js';
import { type Tome, tome } from '../spell/tome.js';
import { describeKind, describeRitual, describeWord } from './entries.js';
import { defineExplain } from './explain.js';

const CATEGORIES = ['type', 'selector', 'action', 'refinement'];

export const grimoire = tome('grimoire', { description: 'Help' }, (t) => {
  const topic = t.value('topic', {
    description: 'a word, a tome, a category or a kind',
    keepsCommas: true,
    parse: (text) => text,
    suggest: ({ cast }) =>
      tomesOf(cast).flatMap((it) => [it.name, ...it.definitions.map(({ word }) => word)]),
  });

  t.chapter({ permission: 'none', anywhere: true }, (c) => {
    c.action('grimoire', {
      description: 'Lists the words, or explains a word, tome, category or kind',
      examples: ['grimoire', 'grimoire timeout', 'grimoire members'],
      aliases: ['help'],
      synonyms: ['commands'],
      params: { topic: { value: topic, optional: true, rest: true } },
      answer: (_, { cast, args }) => (args.topic ? lookUp(cast, args.topic) : overview(cast)),
    });
    defineExplain(c);
  });
});

/** The server's tomes, those of the bot itself last. */
function tomesOf({ vocabulary, services, scene }: Cast): Tome[] {
  return vocabulary.tomes
    .filter(({ name }) => !services.settings.isDisabled(scene.serverId, name))
    .sort((a, b) => Number(services.isHouse(a.name)) - Number(services.isHouse(b.name)));
}

function savedRituals({ services, serverId }: Cast): Ritual[] {
  const saved = [...services.store.entries.section<Ritual>(serverId, RITUALS).values()];
  return saved.sort((a, b) => a.name.localeCompare(b.name));
}

function chapter({ name, description, definitions, rituals }: Tome, only = definitions): string[] {
  const lines = [...only.map(String), ...(only === definitions ? rituals.map(describeRitual) : [])];
  return lines.length > 0 ? [`**${name}**${description ? ` · ${description}` : ''}`, ...lines] : [];
}

function byTome(cast: Cast, fits: (definition: Definition) => unknown): string[] {
  return tomesOf(cast).flatMap((each) => chapter(each, each.definitions.filter(fits)));
}

function overview(cast: Cast): Answer {
  const { prefix } = cast;
  const tomes = tomesOf(cast).filter(
    ({ definitions, rituals }) => definitions.length + rituals.length > 0,
  );
  const saved = savedRituals(cast).map(describeRitual);
  const lines = [
    'A spell is a **type**, any **selectors**, an **action**, and any **refinements**, in that order.',
    `Try ${code(`${prefix}members joined:1h count`)}. ${code(`${prefix}grimoire WORD`)} explains a word.`,
    ...(saved.length > 0 ? ["**This server's rituals**", ...saved] : []),
    // Small tomes first, so that the first page shows the most of what there is.
    ...[...tomes]
      .sort(
        (a, b) =>
          Number(cast.services.isHouse(a.name)) - Number(cast.services.isHouse(b.name)) ||
          a.definitions.length - b.definitions.length,
      )
      .flatMap((each) => chapter(each)),
  ];
  return {
    text: lines.join('\n'),
    menu: {
      placeholder: 'Browse by tome',
      options: tomes.map(({ name, description }) => ({ label: name, description })),
      choose: (name) =>
        tomes.flatMap((each) => (each.name === name ? chapter(each) : [])).join('\n') || name,
    },
  };
}

function lookUp(cast: Cast, topic: string): string {
  const { vocabulary, prefix } = cast;
  const typed = topic.startsWith(prefix) ? topic.slice(prefix.length) : topic;
  const name = normalise(typed.replace(/^["“`]|["”`]$|:.*/gs, '').trim());
  const tomes = tomesOf(cast);
  const isHere = (definition: Definition) => tomes.some((each) => each.name === definition.tome);
  const kind = vocabulary.kind(name);
  const ritual = cast.ritual(name) ?? vocabulary.ritual(name);
  const named = tomes.find((each) => fold(each.name) === name);
  const category = CATEGORIES.find((each) => name === each || name === `${each}s`);

  const words = vocabulary.lookUp(name).filter(isHere);
  const lines = [
    ...words.flatMap((definition) => describeWord(definition, vocabulary, prefix)),
    ...(kind ? describeKind(kind, vocabulary.definitions.filter(isHere)) : []),
    ...(ritual ? [describeRitual(ritual)] : []),
    ...(name === 'rituals' ? savedRituals(cast).map(describeRitual) : []),
    ...(named ? chapter(named) : []),
    ...(category ? byTome(cast, (definition) => definition.category === category) : []),
  ];
  return lines.length > 0 ? lines.join('\n') : search(cast, name);
}

function search(cast: Cast, name: string): string {
  const { vocabulary, prefix } = cast;
  const terms = fold(name).split(' ');
  const meant = vocabulary.meantBy(name);
  const mentions = ({ word, description = '' }: Definition) =>
    terms.every((term) => fold(`${word} ${description}`).includes(term));
  const found = [
    ...byTome(cast, (definition) => meant.includes(definition)),
    ...byTome(cast, (definition) => !meant.includes(definition) && mentions(definition)),
  ];
  if (found.length > 0) return found.join('\n');
  const near = vocabulary.nearest(name).slice(0, 3).map(code);
  const wayOn =
    near.length > 0
      ? `Did you mean ${listed(near, 'or')}?`
      : `${code(`${prefix}grimoire`)} lists every word.`;
  return `I find nothing about ${code(shorten(name, 60) || '?')}. ${wayOn}`;
}
