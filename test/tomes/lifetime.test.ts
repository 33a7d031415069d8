import { expect, test } from 'vitest';
import { tome } from '../../src/index.js';
import { eventually, saying, source, workshop } from './workshop.js';

const busy = (version: number) =>
  source(
    'a',
    `t.setup(({ signal }) => {
       signal.addEventListener('abort', () => note('abort ${version}'));
       return () => note('clean ${version}');
     });
     t.on('ping', (_, what) => note(what + ' ${version}'));
     t.every('1m', () => note('tick ${version}'));`,
  );
const timers = 'note(setInterval(() => {}, 1e6)); note(setTimeout(() => {}, 1e6));';
const areLive = (handles: unknown[]) =>
  handles.map((handle) => !(handle as { _destroyed: boolean })._destroyed);

test('a swap ends listeners and timers at once, and cleans up after running casts', async () => {
  const { save, notes, events, clock, beginCast } = await workshop({ 'plugins/a.ts': busy(1) });
  const endCast = beginCast();
  await save({ 'plugins/a.ts': busy(2) });
  events.emit('ping', 'heard');
  clock.tick();
  clock.tick();
  expect(notes.splice(0)).toEqual(['heard 2', 'tick 2', 'tick 2']);
  endCast();
  await eventually(() => notes).toEqual(['abort 1', 'clean 1']);
});

test('bare intervals end with their version, and bare timeouts after running casts', async () => {
  const { save, notes, beginCast } = await workshop({ 'plugins/a.ts': source('a', timers) });
  expect(areLive(notes)).toEqual([true, true]);
  const endCast = beginCast();
  await save({ 'plugins/a.ts': saying('a') });
  expect(areLive(notes)).toEqual([false, true]);
  endCast();
  await eventually(() => areLive(notes)).toEqual([false, false]);
});

test.each([
  ['throws', "throw new Error('no');"],
  ['clashes', "t.type('taken', () => 1);"],
  ['fails in set-up', "t.on('ping', () => {}); t.setup(() => { throw new Error('no'); });"],
])('a tome that %s leaves nothing behind', async (_, ending) => {
  const { notes, events, clock, words } = await workshop({
    'shipped/b.ts': saying('b', 'taken'),
    'plugins/a.ts': source(
      'a',
      `${timers} t.every('1m', () => {}); t.type('x', () => 1); ${ending}`,
    ),
  });
  expect(areLive(notes)).toEqual([false, false]);
  expect([events.listenerCount('ping'), clock.pending.size, words()]).toEqual([0, 0, ['taken']]);
});

test('a set-up that takes too long fails, and is undone when it does end', async () => {
  const { write, notes, clock, entry } = await workshop({});
  const hang = "t.setup(() => new Promise((end) => note(() => end(() => note('clean')))));";
  write({ 'plugins/a.ts': source('a', hang) });
  await eventually(() => notes).toHaveLength(1);
  clock.tick();
  await eventually(() => entry('a')?.fault?.message).toContain('10 seconds');
  (notes.pop() as () => void)();
  await eventually(() => notes).toEqual(['clean']);
});

test('what listeners and timers throw is logged', async () => {
  const { events, clock, log } = await workshop({
    'plugins/a.ts': source(
      'a',
      `t.on('ping', async () => { throw new Error('oops'); });
       t.every('1m', () => { throw new Error('oops'); });
       setTimeout(() => { throw new Error('oops'); });`,
    ),
  });
  events.emit('ping');
  clock.tick();
  await eventually(() => log.filter((line) => line.includes('oops'))).toHaveLength(3);
});

test('the hooks of fixed tomes run, and closing undoes everything', async () => {
  let state = 'new';
  const house = tome('house', (t) => {
    t.setup(() => {
      state = 'set up';
      return () => {
        state = 'cleaned';
      };
    });
  });
  const { registry, notes, events, clock } = await workshop(
    { 'plugins/a.ts': busy(1) },
    { fixed: [house] },
  );
  expect(state).toBe('set up');
  await registry.close();
  expect([state, notes]).toEqual(['cleaned', ['abort 1', 'clean 1']]);
  expect([events.listenerCount('ping'), clock.pending.size]).toEqual([0, 0]);
});

test('no hook runs on a registry that is only being checked', async () => {
  const { registry, notes, events, states } = await workshop(
    { 'plugins/a.ts': busy(1) },
    { activate: false },
  );
  expect([states(), events.listenerCount('ping')]).toEqual([{ a: 'loaded' }, 0]);
  await registry.close();
  expect(notes).toEqual([]);
});
