import { randomInt } from 'node:crypto';
import { fold, type Kind, readMessage, sortBy, tome, Words } from 'arcana-bot';
import { Message } from 'discord.js';
import { keyOf } from './lib/comparison.js';
import { folded } from './lib/folded.js';
import { searching } from './lib/search.js';

const SOMETHING_TO_SEE = /[^\s*\p{M}\p{Default_Ignorable_Code_Point}]/u;

/** `ends` is put round each value. */
const words = (ends: '' | '*') =>
  searching<unknown>(
    {
      description: 'a word or phrase',
      keepsCommas: true,
      parse: (text) => (SOMETHING_TO_SEE.test(text) ? ends + text.trim() + ends : undefined),
    },
    (texts) => {
      const all = new Words(texts);
      return (item, kind) =>
        item instanceof Message
          ? all.foundIn(readMessage(item))
          : kind.names(item).some((name) => all.foundIn(name));
    },
  );

const idOf = (item: unknown, kind: Kind) => String(kind.fields.id?.(item) ?? kind.id(item));

function isNamed(item: unknown, kind: Kind, texts: readonly string[]): boolean {
  return kind
    .names(item)
    .map(fold)
    .some((name) =>
      kind.wholeNames ? texts.includes(name) : texts.some((text) => name.includes(text)),
    );
}

export default tome('sets', { description: 'Selectors for any set' }, (t) => {
  t.chapter({ anywhere: true, intent: 'none' }, (any) => {
    any.selector('first', {
      description: 'The N oldest, or the first N after a sort',
      examples: ['members first:10'],
      synonyms: ['oldest'],
      value: 'count',
      select: (items, { value }) => items.slice(0, value),
    });
    any.selector('last', {
      description: 'The N newest, or the last N after a sort',
      examples: ['messages last:50 delete'],
      synonyms: ['newest', 'limit', 'latest'],
      value: 'count',
      newest: true,
      select: (items, { value }) => items.slice(-value),
    });
    any.selector('except-first', {
      description: 'All but the N oldest',
      examples: ['messages contains:vote except-first:1 delete'],
      value: 'count',
      select: (items, { value }) => items.slice(value),
    });
    any.selector('except-last', {
      description: 'All but the N newest',
      examples: ['messages except-last:20 delete'],
      value: 'count',
      select: (items, { value }) => items.slice(0, -value),
    });
    any.selector('random', {
      description: 'N different ones, picked at random',
      examples: ['members role:Supporter random:3'],
      value: 'count',
      default: '1',
      select(items, { value }) {
        const pool = [...items];
        const count = Math.min(value, pool.length);
        for (let at = 0; at < count; at++) {
          const pick = randomInt(at, pool.length);
          [pool[at], pool[pick]] = [pool[pick], pool[at]];
        }
        return pool.slice(0, count);
      },
    });
    any.selector('sort', {
      description: 'In rising order of a field',
      examples: ['members sort:created first:5'],
      value: 'field',
      async select(items, { value, kind, fields }) {
        const values = await fields.values(kind, value, items);
        const order = await sortBy([...items.keys()], (at) => keyOf(values[at]));
        return order.map((at) => items[at]);
      },
    });
    any.selector('reverse', {
      description: 'In the opposite order',
      examples: ['messages within:1d sort:reactions reverse first:3'],
      select: (items) => items.toReversed(),
    });
    any.selector('atleast', {
      description: 'All of them if there are N or more, else nothing',
      examples: ['members joined:30s atleast:10 timeout'],
      synonyms: ['at-least', 'min'],
      value: 'count',
      select: (items, { value }) => (items.length >= value ? items : []),
    });
    any.selector('atmost', {
      description: 'All of them if there are N or fewer, else nothing',
      examples: ['members role:Unverified atmost:20 kick'],
      synonyms: ['at-most'],
      value: 'count',
      select: (items, { value }) => (items.length <= value ? items : []),
    });
    any.filter('id', {
      description: 'Those with this id',
      examples: ['members not id:123456789012345678 count'],
      value: { description: 'an id', parse: (text) => text },
      test: (item, { value, kind }) => idOf(item, kind) === value,
      anyOf(values, { kind }) {
        const ids = new Set(values);
        return (item) => ids.has(idOf(item, kind));
      },
    });
  });

  t.chapter({ anywhere: true }, (any) => {
    any.filter('name', {
      description: 'Those whose name contains this text. That of something stored must match whole',
      examples: ['members name:nitro', 'wards name:links delete'],
      synonyms: ['named', 'contains'],
      value: folded,
      test: (item, { value, kind }) => isNamed(item, kind, [value]),
      anyOf:
        (values, { kind }) =>
        (item) =>
          isNamed(item, kind, values),
    });
    any.filter('word', {
      description:
        'Those whose name or text has this whole word or phrase, even in disguise. `*` leaves an end open',
      examples: ['messages word:"free nitro"', 'members word:admin*'],
      synonyms: ['phrase', 'keyword'],
      ...words(''),
    });
    any.filter('like', {
      description: 'Those whose name or text has this anywhere, even in disguise',
      examples: ['messages like:nitro', 'members like:moderator'],
      synonyms: ['resembles'],
      ...words('*'),
    });
    any.filter('match', {
      description: "Those whose name, or a message's text, matches a regular expression",
      examples: ['members match:`^user\\d+$`'],
      synonyms: ['regex', 'matches'],
      value: 'pattern',
      test: (item, { value, kind }) => kind.names(item).some((name) => value.test(name)),
    });
  });

  t.chapter({ kind: ['members', 'channels', 'threads', 'roles'] }, (named) => {
    named.filter('starts', {
      description: 'Those whose name starts with this text',
      examples: ['members starts:!', 'channels starts:ticket-'],
      value: folded,
      test: (item, { value, kind }) =>
        kind.names(item).some((name) => fold(name).startsWith(value)),
    });
    named.filter('ends', {
      description: 'Those whose name ends with this text',
      examples: ['channels ends:-old'],
      value: folded,
      test: (item, { value, kind }) => kind.names(item).some((name) => fold(name).endsWith(value)),
    });
  });
});
