import { outline } from 'arcana-bot/dsl';
import { describe, expect, it } from 'vitest';

describe('outline', () => {
  it('indents each level by two spaces', () => {
    const select = { label: 'select', children: [{ label: 'not', children: ['bots'] }, 'new'] };
    expect(outline(select, { label: 'kick' })).toBe('select\n  not\n    bots\n  new\nkick');
  });

  it('indents every line of a label', () => {
    expect(outline({ label: 'say', children: ['one\ntwo'] })).toBe('say\n  one\n  two');
  });

  it('prints nothing for nothing', () => {
    expect(outline()).toBe('');
  });
});
