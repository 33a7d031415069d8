import { setImmediate } from 'node:timers/promises';
import { type Block, build, evaluate } from 'arcana-bot/dsl';
import { describe, expect, it } from 'vitest';

class Tally {
  #total = 0;
  label = '';

  get total(): number {
    return this.#total;
  }

  add(amount: number): this {
    this.#total += amount;
    return this;
  }
}

describe('a block', () => {
  it.each<[string, Block<Tally>]>([
    ['as a parameter', (tally) => tally.add(2)],
    ['destructured', ({ add }) => add(2)],
    [
      'as this',
      function () {
        this.add(2);
      },
    ],
  ])('takes its builder %s', (_, block) => {
    const tally = new Tally();
    expect(build(tally, block)).toBe(tally);
    expect(tally.total).toBe(2);
  });

  it('takes extra arguments and gives evaluate its value', () => {
    expect(evaluate(new Tally(), (tally, a, b) => tally.add(a).add(b).total, 3, 4)).toBe(7);
  });

  it('uses its closure and helper functions as usual', () => {
    const amount = 5;
    const addTwice = (tally: Tally) => tally.add(amount).add(amount);
    expect(build(new Tally(), (tally) => addTwice(tally)).total).toBe(10);
  });

  it('assigns to the builder itself', () => {
    const tally = build(new Tally(), (t) => {
      t.label = 'sheep';
    });
    expect(tally.label).toBe('sheep');
  });

  it('can drive a frozen builder', () => {
    expect(evaluate(Object.freeze({ answer: () => 42 }), ({ answer }) => answer())).toBe(42);
  });

  it('must be a function', () => {
    expect(() => build(new Tally(), undefined as never)).toThrow('A block must be a function.');
  });

  it('is refused when async, and its remainder changes nothing', async () => {
    const tally = new Tally();
    const late: Block<Tally> = async ({ add }) => {
      await Promise.resolve();
      add(1);
    };
    expect(() => build(tally, late)).toThrow('A block cannot be async');
    await setImmediate();
    expect(tally.total).toBe(0);
  });
});

describe('a builder whose block has ended', () => {
  it('refuses a method that was destructured in time', () => {
    const add = evaluate(new Tally(), (tally) => tally.add);
    expect(() => add(1)).toThrow('"add" was used after its block ended');
  });

  it('refuses calls on what a fluent method returned', () => {
    const escaped = evaluate(new Tally(), (tally) => tally.add(1));
    expect(() => escaped.add(1)).toThrow('after its block ended');
  });

  it('refuses assignment', () => {
    const escaped = evaluate(new Tally(), (tally) => tally);
    expect(() => {
      escaped.label = 'late';
    }).toThrow('"label" was used after its block ended');
  });
});
