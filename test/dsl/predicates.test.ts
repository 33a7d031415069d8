import { Predicates } from 'arcana-bot/dsl';
import { describe, expect, it } from 'vitest';

describe('predicates', () => {
  it('run a test by name', () => {
    const guards = new Predicates<[number]>('door').define('adult', (age) => age >= 18);
    expect([guards.test('adult', 20), guards.test('adult', 9)]).toEqual([true, false]);
  });

  it('may give another verdict than a boolean', async () => {
    const guards = new Predicates<[], Promise<string>>('door').define('open', async () => 'shut');
    await expect(guards.test('open')).resolves.toBe('shut');
  });

  it('never show on another instance', () => {
    const door = new Predicates<[]>('door').define('open', () => true);
    const gate = new Predicates<[]>('gate');
    expect([door.names, gate.names]).toEqual([['open'], []]);
    expect(() => gate.test('open')).toThrow('gate has no test "open". Known: none.');
  });
});
