import { tome } from 'arcana-bot';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { quote } from '../../src/spell/syntax/scanner.js';
import { open } from './open.js';

const settings = {
  key: { value: 'text', secret: true },
  motto: { value: 'text' },
  cities: { value: 'text', many: true, default: ['Oslo'] },
  crews: { value: 'role', many: true },
} as const;
const weather = tome('weather', { settings }, (t) => {
  t.action('forecast', { permission: 'none', params: {}, answer: () => 'Rain' });
});
const ENV = { ARCANA_CASTS_PER_MINUTE: '0' };

it('is for managers, asks where everyone reads, and holds no secret', async () => {
  const { mod, member, log, say, load, offer, book } = await open({ tomes: [weather] });
  await say('!config weather key sk-12345');
  await say('!config weather motto Dry');
  expect((await member.say('!spellbook')).text).toContain('Manage Server');
  const question = await mod.say('!spellbook');
  expect([question.files, question.buttons]).toEqual([[], ['Confirm', 'Cancel']]);
  await question.press('Confirm');
  const text = '// Settings\nconfig weather motto Dry\n';
  expect(question.files[0].text).toBe(text);
  expect((await mod.say('!spellbook', { in: log })).files[0].text).toBe(text);
  expect((await mod.slash('cast', { spell: 'spellbook' })).ephemeral).toBe(true);

  const refused = await offer('config weather key sk-67890');
  expect(refused.text).toContain('cannot hold a secret');
  expect(refused.text).not.toContain('67890');
  await load('add-to a b', { words: 'replace' });
  expect(await say('!config weather key')).toContain('[hidden]');
  expect(await book()).not.toContain('weather');
});

it('writes the names that things have now, and an id where a name is ambiguous', async () => {
  const { guild, owner, mod, member, staff, save, book, offer } = await open();
  const [art, twin] = [guild.channel('art'), guild.channel('twin')];
  await save(
    `!ward a on:message this in:art not role:Staff not by:${member} delete then #art say:"See ${art}"`,
  );
  await save(`!ward b on:roles of:Staff ${twin} say:hi`);
  await save(`!ritual c = members role:${staff} ${staff} revoke`);
  await owner.byHand.rename(staff, 'Old Guard');
  await owner.byHand.rename(art, 'gallery');
  await owner.byHand.rename(guild.channel('other'), 'twin');
  const text = await book(mod);
  expect(text.split('\n').filter((line) => /^[a-z]/.test(line))).toEqual([
    'ritual c = members role:"Old Guard" @"Old Guard" revoke',
    'ward a on:message this in:#gallery not role:"Old Guard" not by:@member delete then #gallery say:"See <#gallery>"',
    `ward b on:roles of:"Old Guard" ${twin} say:hi`,
  ]);
  expect((await offer(text, { words: 'replace' })).text).toContain('Nothing to change');
});

it('says the channel wherever `here` matters, and leaves out what its reader may not see', async () => {
  const kit = await open();
  const { save, book, load, mod, log, general } = kit;
  const spells = {
    'on:join here say:hi': true,
    'on:join this show': true,
    'on:leave messages by:this delete': true,
    'on:message,join lock': true,
    'on:join later 1m here say:hi': true,
    'on:join this show to:#mod-log': false,
    'on:leave messages everywhere by:this delete': false,
    'on:edit here say:hi': false,
  };
  for (const [at, spell] of Object.keys(spells).entries()) await save(`!ward w${at} ${spell}`);
  const lines = (await book()).trim().split('\n').slice(1);
  expect(lines.map((line) => line.startsWith('#general: '))).toEqual(Object.values(spells));

  await save('!ward quiet on:message this has:invite delete', mod, { in: log });
  const max = kit.manager('max');
  expect(await book(max)).not.toContain('quiet');
  await load('add-to a b', { by: max, place: general, words: 'replace' });
  expect(await book()).toContain('ward quiet');
});

const ROLES = ['Staff', 'Senior Mod', 'member', 'preview', 'a,b', 'Dev’s "own"', '🎨', 'here'];
const CHANNELS = ['art', '💬-chat', 'here', 'новости'];

/** Spells that set something up, with `{role}`, `{channel}` and `{member}` for mentions. */
function spells() {
  const pieces = [
    'a',
    'Zoë',
    ' ',
    ', ',
    '\n',
    '\n\n',
    '\n  - ',
    '\n// ',
    '"',
    '’',
    '`',
    '#x:',
    'preview',
    'reset',
    '{channel}',
    '{this.name}',
  ];
  const text = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
    .map((some) => quote(some.join('')) ?? 'x');
  const name = fc.constantFrom('one', 'two', 'три');
  const mode = fc.constantFrom('', 'mode:watch', 'mode:pause', 'mode:watch,pause', 'cooldown:90s');
  const one = (template, ...parts) =>
    fc.tuple(...parts).map((values) => String.raw({ raw: template }, ...values));
  return fc.oneof(
    one`config weather motto ${text}`,
    one`config weather cities ${fc.constantFrom('', 'add', 'remove')} ${fc.oneof(text, fc.constant('Oslo'))}`,
    one`add-to ${name} ${text}, {role}, ${text}`,
    one`add-to ${name} ${fc.nat(99).map((n) => Array.from({ length: 220 }, (_, at) => `e${n}-${at}`).join(', '))}`,
    one`ritual p-${name} = members role:{role} not name:${text}`,
    one`ritual r-${name} who = $who {role} grant then {channel} say:${text}`,
    one`ritual q-${name} = r-${name} {member}`,
    one`${fc.constantFrom('allow', 'deny')} ${fc.constantFrom('kick', 'tome:voice')} ${fc.constantFrom('', '{role}', '{member}')} ${fc.constantFrom('', '{channel}')}`,
    one`ritual o-${name} = me toggle:{role}`,
    one`offer o-${name} ${fc.constantFrom('', '{role}')} ${fc.constantFrom('', '{channel} cooldown:1m')}`,
    one`refine reason:${text}`,
    one`every ${fc.constantFrom('6h', '"day 09:00"', 'mon,thu 5pm', '"0 9 1 * *" times:3', '1d mode:pause')} here say:${text}`,
    one`ward ${name} on:message,edit ${mode} this word-in:${name} not role:{role},{role} in:{channel} delete`,
    one`ward ${name} on:join ${mode} here say:${text} then this {role} grant`,
    one`ward ${name} on:roles of:{role},{role} ${mode} this award:${name}`,
    one`ward ${name} on:reaction of:🎨 ${mode} this not by:{member} repost:{channel}`,
    fc.constantFrom(
      'config weather crews add {role}',
      'config bot log-channel {channel}',
      'config bot timezone asia/tokyo',
      'tome disable tree-lore',
    ),
  );
}

const SEEDS = 3;

it('gives the same text after a move to an empty server with the same names', async () => {
  const { addGuild } = await open({ tomes: [weather], env: ENV });
  for (let seed = 0; seed < SEEDS; seed++) {
    const [home, away] = ['home', 'away'].map((name) =>
      addGuild(`${name} ${seed}`, (guild) => {
        for (const role of ROLES) guild.role(role);
        for (const channel of CHANNELS) guild.channel(channel);
        for (const member of ['member', 'ann.b']) guild.member(member);
      }),
    );
    const bookOf = async ({ owner }) => (await owner.say('!spellbook yes')).files[0].text;
    const picks = fc.sample(fc.nat(), { seed, numRuns: 500 });
    const pick = (names) => names[picks.pop() % names.length];
    const mentions = {
      role: () => home.role(pick(ROLES)),
      channel: () => home.channel(pick(CHANNELS)),
      member: () => home.member(pick(['member', 'ann.b'])),
    };
    await home.owner.say('hello');
    for (const spell of fc.sample(spells(), { seed, numRuns: 40 })) {
      const typed = spell.replace(/\{(role|channel|member)\}/g, (_, kind) => mentions[kind]());
      const answer = await home.owner.say(`!${typed}`, { in: mentions.channel() });
      if (answer.buttons.includes('Confirm')) await answer.press('Confirm');
    }
    const book = await bookOf(home);
    expect(book.split('\n').length).toBeGreaterThan(25);
    const files = { 'server.book': book };
    const report = await away.owner.say('!spellbook import yes', { files });
    expect(report.text, book).toContain('Imported');
    expect(await bookOf(away)).toBe(book);
    for (const { owner } of [home, away]) {
      expect((await owner.say('!spellbook import replace', { files })).text).toContain(
        'Nothing to change',
      );
    }
  }
});
