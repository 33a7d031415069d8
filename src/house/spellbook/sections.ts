import { MOST_PER_SERVER } from '../../automation/saved-spell.js';
import { isAsShown, OFFERS, type Offer, wordingOf } from '../../bot/model/offer.js';
import type { Rule } from '../../bot/model/rule.js';
import {
  CHANNEL_REFINEMENTS,
  type ChannelRefinement,
  LISTS,
  RITUALS,
  RULES,
  type StoredList,
} from '../../bot/model/setup.js';
import type { Cast } from '../../bot/run/cast.js';
import { DISABLED_TOMES, SETTINGS } from '../../bot/settings/server-settings.js';
import { spellOf } from '../../spell/syntax/places.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { normalise, quote } from '../../spell/syntax/scanner.js';
import type { ValueType } from '../../spell/words/values.js';
import { formatDuration } from '../../time/duration.js';
import { writtenEntry } from '../lists/entry-text.js';
import { MOST_LISTS } from '../lists/list-store.js';
import { offersOf } from '../offers/saving.js';
import { MOST_RULES, objectionToDeleting } from '../rules/rules.js';
import { KEYWORD } from './names.js';
import { schedules, wards } from './saved-spells.js';
import type { Section, Writing } from './section.js';

/** Short enough to be pasted into one message. */
const USUAL_LINE = 1800;
const DEEPEST_RITUAL = 8;
/** A setting's value that is read back as itself without quotes. */
const BARE_VALUE = /^[^\s,"'`\p{Pi}\p{Pf}\p{Ps}＂]+$/u;

const tomes: Section<true> = {
  name: DISABLED_TOMES,
  heading: 'Tomes',
  madeBy: ['tome'],
  removedBy: ['tome'],
  labelOf: (_, name) => `disable ${name}`,
  write: (_, name) => [{ spell: `tome disable ${settingValue(name)}` }],
};

const settings: Section<readonly string[]> = {
  name: SETTINGS,
  heading: 'Settings',
  madeBy: ['config'],
  removedBy: ['config'],
  labelOf: (_, key) => `config ${key.replace(/\.(?=[^.]*$)/, ' ')}`,
  async write(texts, key, { cast, names }) {
    const [, tome = '', name = ''] = /^(.*)\.(.*)$/.exec(key) ?? [];
    const setting = cast.vocabulary.tome(tome)?.settings[name];
    // Without its tome, there is no telling whether it is secret.
    if (!setting || setting.secret) return [];
    const type = cast.vocabulary.valueType(setting.value) as ValueType;
    const isEmptied = texts.length === 0;
    const values: string[] = [];
    for (const text of isEmptied ? [setting.default ?? []].flat() : texts) {
      const id = type.kind && /^(?:<@)?(\d+)>?$/.exec(text)?.[1];
      values.push(id ? await names.value([type], id) : settingValue(text));
    }
    const verbAt = (at: number) => (isEmptied ? 'remove ' : at > 0 ? 'add ' : '');
    return inLines(values, ',').map((some, at) => ({
      spell: `config ${settingValue(tome)} ${name} ${verbAt(at)}${some}`,
    }));
  },
};

const lists: Section<StoredList> = {
  name: LISTS,
  heading: 'Lists',
  madeBy: ['add-to'],
  removedBy: ['lists', 'delete'],
  most: MOST_LISTS,
  labelOf: ({ name }) => `list ${name}`,
  write({ name, entries }) {
    const lines = inLines(
      entries.map((entry) => writtenEntry(entry) ?? entry),
      ', ',
    );
    return (lines.length > 0 ? lines : ['']).map((some) => ({
      spell: `add-to ${name} ${some}`.trim(),
    }));
  },
};

const rituals: Section<Ritual> = {
  name: RITUALS,
  heading: 'Rituals',
  madeBy: ['ritual'],
  removedBy: ['delete'],
  most: MOST_PER_SERVER,
  rankOf: (ritual, cast) => depthOf(ritual, cast, DEEPEST_RITUAL),
  labelOf: ({ name }) => `ritual ${name}`,
  async write(ritual, _, { cast, names }) {
    const head = ['ritual', ritual.name, ...ritual.params].join(' ');
    const pins = offersOf(cast, ritual.name)[0]?.pins;
    return [{ spell: `${head} = ${await names.inSpell(spellOf(ritual), pins)}` }];
  },
  // An offer holds only for the very words that its question showed.
  differs: (stored, drafted, cast) =>
    wordingOf(stored) !== wordingOf(drafted) && offersOf(cast, drafted.name).length > 0,
};

const offers: Section<Offer> = {
  name: OFFERS,
  heading: 'Offers',
  madeBy: ['offer'],
  removedBy: ['offers', 'delete'],
  holds: (offer, { setup }) => isAsShown(offer, setup),
  labelOf: ({ name }) => `offer ${name}`,
  async write({ name, roleId, channelId, cooldown, isApp, longest }, _, writing) {
    const words = [
      `offer ${name}`,
      roleId && (await limitOf(writing, 'role', roleId, '@&')),
      channelId && (await limitOf(writing, 'channel', channelId, '#')),
      cooldown && `cooldown:${formatDuration(cooldown)}`,
      isApp && 'as:app',
      longest && `max:${formatDuration(longest)}`,
    ];
    return [{ spell: words.filter(Boolean).join(' ') }];
  },
  differs: (stored, drafted) => JSON.stringify(stored.shown) !== JSON.stringify(drafted.shown),
};

const rules: Section<Rule> = {
  name: RULES,
  heading: 'Rules',
  madeBy: ['allow', 'deny'],
  removedBy: ['rules', 'delete'],
  most: MOST_RULES,
  rankOf: ({ savedAt }) => savedAt,
  labelOf: ({ effect, name }) => `${effect} ${name}`,
  async write({ effect, about, name, roleId, memberId, channelId }, _, writing) {
    const words = [effect, about === 'tome' ? `tome:${name}` : name];
    if (roleId) words.push(await limitOf(writing, 'audience', roleId, '@&'));
    if (memberId) words.push(await limitOf(writing, 'audience', memberId, '@'));
    if (channelId) words.push(await limitOf(writing, 'channel', channelId, '#'));
    return [{ spell: words.join(' ') }];
  },
  objectionToRemoving: (rule, _, cast) => objectionToDeleting(cast, rule),
};

const refinements: Section<readonly ChannelRefinement[]> = {
  name: CHANNEL_REFINEMENTS,
  heading: 'Standing refinements',
  madeBy: ['refine'],
  removedBy: ['refine'],
  labelOf: (standing) => `refine ${standing.map(({ word }) => word).join(' ')}`,
  async write(standing, channelId, { names }) {
    const channel = await names.target(channelId);
    const spell = await names.inSpell(standing.map(({ text }) => text).join(' '));
    return channel ? [{ channel, spell: `refine ${spell}` }] : [];
  },
  objectionToRemoving: (_, channelId, { server }) =>
    server.caster.lacks(['ManageChannels'], channelId).length > 0 &&
    `You need Manage Channels in <#${channelId}>.`,
};

/** In the order of a book, in which each may need those before it. */
export const SECTIONS: readonly Section[] = [
  tomes,
  settings,
  lists,
  rituals,
  offers,
  rules,
  refinements,
  schedules,
  wards,
];

/** The words of a spell, as far as they could name a ritual or a list. */
export function namesIn(spell: string): string[] {
  return normalise(spell).split(/[^\p{L}\p{M}\p{N}_-]+/u);
}

function settingValue(text: string): string {
  return BARE_VALUE.test(text) && !KEYWORD.test(text) ? text : (quote(text) ?? text);
}

function inLines(values: readonly string[], separator: string): string[] {
  const lines: string[] = [];
  for (const value of values) {
    const last = lines.at(-1);
    if (last === undefined || last.length + value.length > USUAL_LINE) lines.push(value);
    else lines[lines.length - 1] = last + separator + value;
  }
  return lines;
}

/** A ritual comes after those that it calls. */
function depthOf(ritual: Ritual, { setup }: Cast, most: number): number {
  let level = new Set([ritual]);
  let depth = 0;
  for (; depth < most; depth++) {
    const calledBy = (caller: Ritual) =>
      namesIn(caller.spell).flatMap((name) => (name !== caller.name && setup.ritual(name)) || []);
    level = new Set([...level].flatMap(calledBy));
    if (level.size === 0) break;
  }
  return depth;
}

async function limitOf(
  { cast, names }: Writing,
  type: 'audience' | 'role' | 'channel',
  id: string,
  mark: string,
): Promise<string> {
  const value = await names.value([cast.vocabulary.valueType(type) as ValueType], id);
  if (value === id) return `<${mark}${id}>`;
  // Unmarked, a role could be taken for a refinement, or for a channel.
  return mark === '@&' ? value.replace(/^(?!<@&)(["'«「]?)/, '$1@') : value;
}
