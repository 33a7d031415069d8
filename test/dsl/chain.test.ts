import { chain, type Links } from 'arcana-bot/dsl';
import { describe, expect, it } from 'vitest';

interface Selection {
  words: readonly string[];
  where(word: string): Selection;
  not(word: string): Selection;
}

const selection = (...words: string[]): Selection =>
  Object.freeze({
    words,
    where: (word: string) => selection(...words, word),
    not: (word: string) => selection(...words, 'not', word),
  });

describe('chain', () => {
  it('sends each call to the last result and leaves the original alone', () => {
    const members = selection('members');
    const narrowed = chain(members, ({ where, not }) => {
      where('new');
      not('bots');
    });
    expect(narrowed.words).toEqual(['members', 'new', 'not', 'bots']);
    expect(members.words).toEqual(['members']);
  });

  it('counts dotted calls and separate statements alike', () => {
    const narrowed = chain(
      selection('members'),
      function (_, word) {
        this.where('new').not('bots');
        this.where(word);
      },
      'muted',
    );
    expect(narrowed.words).toEqual(['members', 'new', 'not', 'bots', 'muted']);
  });

  it('returns the start when the block calls nothing', () => {
    const members = selection('members');
    expect(chain(members, () => {})).toBe(members);
  });

  it('refuses a call after the block', () => {
    const kept: Links<Selection>[] = [];
    chain(selection('members'), (links) => kept.push(links));
    expect(() => kept[0]?.not('bots')).toThrow('"not" was used after its block ended');
  });
});
