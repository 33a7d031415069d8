import { expect, it } from 'vitest';
import { open } from './open.js';

const inn = (size = "value: 'text', default: 'snug'") => `import { tome } from 'arcana-bot';
  const settings = {
    size: { ${size} },
    wait: { value: 'duration', default: '1m', description: 'How long to wait' },
    dishes: { value: 'text', many: true, default: ['soup'] },
    staff: { value: 'role', many: true },
  };
  export default tome('inn', { settings }, (t) => t.action('inn', {
    params: {},
    permission: 'none',
    answer: (_, { settings: { size, wait, dishes, staff } }) =>
      [size, wait, dishes.join('+'), staff.map((role) => role.name).join('+')].join('/'),
  }));`;

async function openInn() {
  const kit = await open();
  await kit.save({ 'inn.ts': inn() });
  return kit;
}

it('sets, adds, removes and resets typed values', async () => {
  const { ask, guild } = await openInn();
  const [cook, host] = [guild.role('Cook'), guild.role('Host')];
  for (const [edit, values] of [
    ['', 'snug/60000/soup/'],
    ['WAIT 2 hours', 'snug/7200000/soup/'],
    ['wait reset', 'snug/60000/soup/'],
    ['size add a wing, or two', 'add a wing, or two/60000/soup/'],
    ['size "reset"', 'reset/60000/soup/'],
    ['size Reset', 'snug/60000/soup/'],
    ['dishes add "fish, chips",pie', 'snug/60000/soup+fish, chips+pie/'],
    ['dishes remove SOUP', 'snug/60000/fish, chips+pie/'],
    ['dishes apple pie, stew, Stew', 'snug/60000/apple pie+Stew/'],
    ['dishes reset', 'snug/60000/soup/'],
    [`staff ${cook} ${host}`, 'snug/60000/soup/Cook+Host'],
    ['staff remove cook', 'snug/60000/soup/Host'],
  ]) {
    const answer = await ask(`!config inn ${edit}`);
    expect(await ask('!inn'), `${edit}: ${answer}`).toBe(values);
  }
  expect(await ask('!config inn staff')).toContain(`${host}`);
  expect(await ask('!config')).toMatch(/bot prefix.*inn wait\W+1m` \(default\) · How long/s);
});

it('refuses what does not fit, and changes nothing', async () => {
  const { ask, member, guild } = await openInn();
  const category = guild.channel('Rooms', { kind: 'category' });
  for (const [spell, refusal] of [
    ['inn wait soon', '`soon` is not a duration'],
    ['inn wait add 1h', 'holds one value'],
    ['inn dishes remove soup,cake', 'does not hold `cake`'],
    ['inn dishes add', 'The value is empty'],
    ['inn constructor 1', 'It has size, wait, dishes and staff'],
    ['wait 1h', '`!config inn wait 1h`'],
    ['tavern', 'The tomes with settings are'],
    ['bot timezone Mars/Olympus', 'is not'],
    ['bot prefix a b', 'no space'],
    [`bot log-channel ${category}`, 'a channel that takes messages'],
    ['inn wait 1h preview', 'Preview'],
  ]) {
    expect(await ask(`!config ${spell}`), spell).toContain(refusal);
  }
  expect(await ask('!config inn wait 1h', member)).toContain('Manage Server');
  expect(await ask('!config', member)).toContain('Manage Server');
  expect(await ask('!inn')).toBe('snug/60000/soup/');
});

it('keeps values for each server, over a reload and a restart', async () => {
  const { ask, addGuild, restart } = await openInn();
  const other = addGuild('Other');
  await ask('!config inn size vast');
  await ask('!tome reload inn');
  await ask('!config bot prefix ?');
  await restart();
  expect([await ask('?inn'), await ask('!inn')]).toEqual(['vast/60000/soup/', '']);
  expect(await ask('!inn', other.owner)).toBe('snug/60000/soup/');
});

it('reports and keeps a value that no longer fits, and uses the default', async () => {
  const { ask, save } = await openInn();
  await ask('!config inn size vast');
  await save({ 'inn.ts': inn("value: 'count', default: '8'") });
  expect(await ask('!inn')).toMatch(/^8\/.*inn size no longer fits/s);
  expect(await ask('!config inn size')).toMatch(/`vast`.*no longer fits.*whole number/s);
  await save({ 'inn.ts': inn() });
  expect(await ask('!inn')).toBe('vast/60000/soup/');
});

it('disables a tome in one server, for those who manage it', async () => {
  const { ask, member, addGuild, restart } = await open();
  const other = addGuild('Other');
  expect(await ask('!tome disable tree-lore', member)).toContain('Manage Server');
  expect(await ask('!tome disable grimoire')).toContain('always on');
  expect(await ask('!tome disable orchard')).toContain('There is no tome `orchard`');
  expect(await ask('!tome disable Tree-Lore')).toBe('Disabled tree-lore.');
  await restart();
  expect(await ask('!arboria count')).toContain('disabled in this server');
  expect(await ask('!tomes')).toContain('4 words, disabled here');
  expect(await ask('!arboria count', other.owner)).toContain('5 trees');
  await ask('!tome enable tree-lore');
  expect(await ask('!arboria count')).toContain('5 trees');
});
