import {
  DslError,
  entriesOf,
  mapOf,
  Properties,
  type Schema,
  scalar,
  setOf,
  types,
} from 'arcana-bot/dsl';
import { describe, expect, it, vi } from 'vitest';

const lowerCase = (text: string) => text.toLowerCase();

const settings = () =>
  new Properties({
    greeting: scalar(types.string, { transform: (text) => text.trim() }),
    limit: scalar(types.number, { default: () => 5 }),
    words: setOf(types.string, { singular: 'word', default: () => ['Spam'], transform: lowerCase }),
    scores: mapOf(types.number, { singular: 'score' }),
  });

describe('properties', () => {
  it('read as their defaults, or as empty', () => {
    expect(settings().read()).toEqual({
      greeting: undefined,
      limit: 5,
      words: ['spam'],
      scores: {},
    });
  });

  it('compute a default only when needed, and again only after a reset', () => {
    const next = vi.fn().mockReturnValueOnce(1).mockReturnValueOnce(2);
    const record = new Properties({ id: scalar(types.number, { default: next }) });
    expect(next).not.toHaveBeenCalled();
    expect([record.get('id'), record.get('id')]).toEqual([1, 1]);
    record.set('id', 0);
    expect(record.get('id')).toBe(0);
    record.reset('id');
    expect(record.get('id')).toBe(2);
  });

  it('transform what is set, added and removed', () => {
    const record = settings();
    record.set('greeting', ' hello ');
    record.add('words', 'Scam');
    record.add('words', 'SCAM');
    expect([record.remove('words', 'SPAM'), record.remove('words', 'ham')]).toEqual([true, false]);
    expect(record.read()).toMatchObject({ greeting: 'hello', words: ['scam'] });
  });

  it('offer a block a plural setter that replaces and a singular adder', () => {
    const record = settings().configure(({ words, word, scores, score }) => {
      words(['a']);
      word('b');
      scores({ ines: 1 });
      score('omar', 2);
    });
    expect(record.get('words')).toEqual(['a', 'b']);
    expect(record.get('scores')).toEqual({ ines: 1, omar: 2 });
  });

  it('give frozen reads that later changes do not touch', () => {
    const record = settings();
    const before = record.read();
    record.add('words', 'scam');
    expect(before.words).toEqual(['spam']);
    expect([before, before.words, before.scores].map(Object.isFrozen)).toEqual([true, true, true]);
  });

  it('share nothing between records of one schema', () => {
    const shared = ['spam'];
    const schema = { words: setOf(types.string, { default: () => shared }) };
    new Properties(schema).add('words', 'scam');
    expect(new Properties(schema).get('words')).toEqual(['spam']);
  });

  it('treat the names on Object.prototype as ordinary map keys', () => {
    const { scores } = settings()
      .configure(({ score }) => score('__proto__', 1))
      .read();
    expect(Object.entries(scores)).toEqual([['__proto__', 1]]);
    expect(scores.constructor).toBeUndefined();
  });
});

describe('a refused change', () => {
  const loose = () => settings() as unknown as Properties;

  it.each<['set' | 'add' | 'remove' | 'reset', string, unknown, string]>([
    ['set', 'limit', 'five', `"limit" must be a number, not 'five'.`],
    ['set', 'limit', Number.NaN, '"limit" must be a number, not NaN.'],
    ['set', 'words', 'spam', `"words" must be a list, not 'spam'.`],
    ['set', 'words', ['ham', 1], 'Each value of "words" must be a string, not 1.'],
    ['add', 'words', 1, 'Each value of "words" must be a string, not 1.'],
    ['set', 'scores', [1], '"scores" must be a plain object, not [ 1 ].'],
    ['set', 'scores', { ines: null }, 'Each value of "scores" must be a number, not null.'],
    ['remove', 'limit', 5, '"limit" is not a set.'],
    ['reset', 'toString', 0, 'no property "toString". Known: greeting, limit, words, scores.'],
  ])('%s %s %j says why and changes nothing', (method, name, value, message) => {
    const record = loose();
    expect(() => record[method](name, value)).toThrow(message);
    expect(record.read()).toEqual(loose().read());
  });

  it('includes a default of the wrong type', () => {
    const even = { name: 'an even number', test: (value: unknown) => Number(value) % 2 === 0 };
    const schema: Schema = { pairs: scalar(even, { default: () => 3 }) };
    expect(() => new Properties(schema).read()).toThrow(
      new DslError('"pairs" must be an even number, not 3.'),
    );
  });

  it('includes a block for a schema that uses a name twice', () => {
    const record = new Properties({ sheep: setOf(types.string, { singular: 'sheep' }) });
    expect(() => record.configure(() => {})).toThrow('uses the name "sheep" twice');
  });
});

describe('entries', () => {
  const kinds = { text: { topic: scalar(types.string) }, voice: { seats: scalar(types.number) } };
  const server = () => new Properties({ channels: entriesOf(() => kinds) });

  it('are made on first mention and reopened on the next', () => {
    const record = server().configure(({ text, voice }) => {
      text('general');
      voice('lounge', ({ seats }) => seats(8));
      text('general', ({ topic }) => topic('Anything'));
      voice('lounge');
    });
    expect(record.get('channels')).toEqual({
      general: { kind: 'text', values: { topic: 'Anything' } },
      lounge: { kind: 'voice', values: { seats: 8 } },
    });
  });

  it('keep the kind of their first mention', () => {
    const record = server().configure(({ text }) => text('general'));
    expect(() => record.configure(({ voice }) => voice('general'))).toThrow(
      '"general" in "channels" is already of kind text, not voice.',
    );
  });
});
