import { Recipes } from 'arcana-bot/dsl';
import { describe, expect, it, vi } from 'vitest';

describe('recipes', () => {
  it('are kept without being run, and run afresh at each performance', () => {
    const cast = vi.fn((spell: string) => spell);
    const rituals = new Recipes<{ cast: typeof cast }, [channel: string]>('guard', { cast });
    rituals.define('lockdown', (ritual, channel) => {
      ritual.cast(`${channel} lock`);
      ritual.cast(`${channel} purge`);
    });
    expect(cast).not.toHaveBeenCalled();
    expect(rituals.perform('lockdown', 'hall')).toEqual(['hall lock', 'hall purge']);
    expect(rituals.perform('lockdown', 'yard')).toEqual(['yard lock', 'yard purge']);
  });

  it('never show on another instance, and nor do their steps', () => {
    const rex = new Recipes('Rex', { sit: () => 'sits' }).define('show', ({ sit }) => sit());
    const tom = new Recipes('Tom', { purr: () => 'purrs' });
    tom.define('boast', (steps) => expect('sit' in steps).toBe(false)).perform('boast');
    expect([rex.names, tom.names]).toEqual([['show'], ['boast']]);
    expect(() => tom.perform('show')).toThrow('Tom has no recipe "show". Known: boast.');
  });

  it('refuse a name that is taken', () => {
    const rex = new Recipes('Rex', {}).define('show', () => {});
    expect(() => rex.define('show', () => {})).toThrow('Rex already has a recipe "show"');
  });
});
