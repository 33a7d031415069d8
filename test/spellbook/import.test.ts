import { expect, it } from 'vitest';
import { INVITE } from '../automation/server.js';
import { open } from './open.js';

const BOOK = `// Settings
config bot log-channel #mod-log

// Lists
add-to scams free nitro, "one, two"

// Rituals
ritual hush who = $who timeout for:1h

// Rules
allow timeout @Staff #general

// Standing refinements
#general: refine reason:raid

// Schedules
#general: every 1h here say:"Zoë’s tick"

// Wards
ward scams on:message,edit this not role:Staff word-in:scams delete
    then them authors warn
`;

it('shows a book in full, asks, sets it all to work, and takes it back', async () => {
  const { offer, book, say, member, mod, advance, posts, restart } = await open();
  const question = await offer(BOOK);
  expect(question.text).toContain('word-in:scams delete then them authors warn');
  expect(question.text).toContain('allow timeout @Staff #general');
  expect(question.text).toContain('stands in for Moderate Members');
  expect(await book()).toBe('');
  await question.press('Confirm');
  expect(await book()).toBe(BOOK);

  expect((await member.say('free nitro')).to.deleted).toBe(true);
  await advance('1h');
  await restart('1h');
  expect(posts(/tick/).filter((it) => it.startsWith('Zoë'))).toHaveLength(2);

  expect(await say('!undo')).toContain('7 spells');
  expect(await book()).toBe('');
  expect((await member.say('free nitro')).to.deleted).toBe(false);
  await advance('2h');
  expect(posts(/^Zoë/)).toHaveLength(2);
  await (await offer(BOOK)).press('Cancel');
  expect((await mod.say(`!spellbook import\n\`\`\`\n${BOOK}\`\`\` preview`)).text).toContain(
    'Adds',
  );
  expect(await book()).toBe('');
});

it('reads a book as people save it and paste it', async () => {
  const { load, offer, mod, log } = await open();
  await load(BOOK);
  const forms = {
    'a byte order mark': `\uFEFF${BOOK}`,
    'UTF-16': Buffer.from(`\uFEFF${BOOK.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\uFEFF${BOOK}`, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(BOOK.replace('’', '\x92'), 'latin1'),
    'blank lines and trailing spaces': BOOK.replaceAll('\n', '  \n\n'),
    'curly quotes': BOOK.replace(/"(.*?)"/g, '“$1”'),
    prefixes: BOOK.replace(/^(#general: )?(?=[a-z])/gm, '$1!'),
    'an indent throughout': BOOK.replace(/^/gm, '  '),
    'tabs, and a comment within a spell': BOOK.replace('    then', '\t// why\n\tthen'),
    'one long line': BOOK.replace('\n    then', '   then'),
    fences: `\`\`\`\n${BOOK}\`\`\``,
    'another order': BOOK.split('\n\n').reverse().join('\n'),
  };
  for (const [name, form] of Object.entries(forms)) {
    expect((await offer(form, { words: 'replace' })).text, name).toContain('Nothing to change');
  }
  for (const opening of ['\n```\n', ' replace\n```txt\n', ' ```']) {
    const answer = await mod.say(`!spellbook import${opening}${BOOK}\`\`\``, { in: log });
    expect(answer.text, opening).toContain('Nothing to change');
  }
});

it('names the line of a mistake, and imports none of the others', async () => {
  const kit = await open();
  const { offer, book, say, member, guild } = kit;
  guild.channel('vault', { visibleTo: [guild.me] });
  const max = kit.manager('max');
  const mistakes = {
    'ward x on:message this has:invit delete': '`invit` is not one of',
    'ward x on:message this word-in:missing count': 'no list `missing`',
    'ward x on:join here say:"see <#nowhere>"': 'no channel `#nowhere`',
    'ward x on:join this ban': 'Ban Members',
    'allow ban @Staff': 'Ban Members yourself',
    'refine reason:x': 'Manage Channels',
    '#vault: ward x on:join this count': 'no channel `#vault`',
    'later 1h members count': 'only sets things up',
    'at 17:00 members count': 'only sets things up',
    [`${member} kick`]: 'only sets things up',
    'spellbook import': 'only sets things up',
    '# a comment': 'begins with `//`',
    'deny ban @Staff then members kick': 'one spell',
    'add-to x y preview': 'no `preview`',
    'tome unload tree-lore': 'only enable or disable',
    'config bot': 'only shows',
    'config bot timezone Mars': 'Mars',
    [`add-to x ${'a, '.repeat(2000)}`]: '4,000 characters',
  };
  for (const [line, why] of Object.entries(mistakes)) {
    const { text } = await offer(`add-to fine a\n\n// note\n${line}`, {
      by: max,
      place: kit.general,
    });
    expect(text, line).toMatch(/^Nothing was imported.\n\*\*Line 4\*\*/);
    expect(text, line).toContain(why);
    await kit.advance('5s');
  }
  expect(await book()).toBe('');
  expect(member.present).toBe(true);

  expect(await say('!spellbook import')).toContain('Attach the book');
  expect((await offer(BOOK, { words: 'replce' })).text).toContain('`replce` is neither');
  expect((await offer('// nothing', { words: 'replace' })).text).toContain('no spell in it');
  expect((await offer(Buffer.from([137, 80, 0, 0, 255]))).text).toContain('not text');
  expect((await offer('x'.repeat(8_000_001))).text).toContain('8,000,000 bytes');
  const wards = Array.from({ length: 101 }, (_, at) => `ward w${at} on:join this count`);
  expect((await offer(wards.join('\n'))).text).toMatch(/Line 101.*at most 100 wards/s);
  expect(await say('!later 1h spellbook import')).toContain('Only a person');
  expect((await offer(BOOK, { by: member, place: kit.general })).text).toContain('Manage Server');
});

it('leaves unchanged lines to their authors, and with replace removes what the book lacks', async () => {
  const kit = await open();
  const { load, offer, book, save, say, mod, member, general } = kit;
  await load(BOOK);
  await save('!ward links on:message this has:invite delete');
  await save('!later 1h here say:reminder');
  await member.say(INVITE);
  const whole = await book();
  const max = kit.manager('max', 'ManageChannels');
  kit.guild.member('max', { roles: ['maxs', 'Staff'] });
  const asMax = { by: max, place: general, words: 'replace' };

  // Max could not have typed these wards.
  expect((await offer(whole, asMax)).text).toContain('Nothing to change');
  expect((await offer(whole.replace('has:invite', 'has:link'), asMax)).text).toContain(
    'Manage Messages',
  );
  expect((await offer(whole.replace(/add-to.*/, ''), asMax)).text).toMatch(
    /Line 21.*no list `scams`/s,
  );

  const less = whole
    .replace(/.*(ritual|every|ward scams|then them).*\n/g, '')
    .replace(', "one, two"', '');
  expect((await offer(less, { by: max, place: general })).text).toContain('Nothing to change');
  await load(less, asMax);
  expect(await book()).not.toMatch(/hush|tick|ward scams|one, two/);
  expect(await say('!wards')).toMatch(new RegExp(`links.* by ${mod} · last run`));
  expect(await say('!schedules')).toContain('reminder');

  await max.say('!undo');
  expect(await book()).toBe(whole);
  expect(await say('!wards')).not.toContain(`${max}`);
});

it('is no way round a rule, and no way to bring back what runs with another’s rights', async () => {
  const kit = await open();
  const { load, offer, book, save, general, mod } = kit;
  const max = kit.manager('max', 'ViewAuditLog');
  const asMax = { by: max, place: general, words: 'replace' };
  await save('!deny ban @Staff');
  expect((await offer('add-to a b', asMax)).text).toContain('You need Ban Members yourself');
  await save(`!deny config ${max}`);
  const sly = `deny ban @Staff\nconfig bot prefix ?\ndeny config ${max}`;
  expect((await offer(sly, asMax)).text).toMatch(/Line 2.*may not use `config`/s);

  await save('!ward harsh on:join this ban');
  const number = /undo (\d+)/.exec(
    await load('add-to a b', { by: mod, place: general, words: 'replace' }),
  )[1];
  expect((await max.say(`!undo ${number}`)).text).toContain('only its importer');
  expect(await book()).toBe('// Lists\nadd-to a b\n');
});

it('imports what it showed or nothing, and an undo keeps a list that has come into use', async () => {
  const { offer, load, book, save, say } = await open();
  const question = await offer('add-to scams x\nritual a = members count', { words: 'replace' });
  await save('!ritual b = roles count');
  await question.press('Confirm');
  expect(question.text).toContain('has changed while I waited');
  expect(await book()).not.toContain('scams');

  const number = /undo (\d+)/.exec(await load('add-to scams x\nritual a = members count'))[1];
  await save('!ward w on:message this word-in:scams delete');
  expect(await say(`!undo ${number}`)).toContain('I kept the list scams');
  expect(await book()).toMatch(/add-to scams x\n\n\/\/ Rituals\nritual b/);
});

it('shows each offer in full, and never lends one member’s rights to another’s words', async () => {
  const kit = await open();
  const { offer, load, book, say, guild, member, mod, general } = kit;
  for (const name of ['Red', 'Blue']) guild.role(name);
  const text = 'offer red cooldown:5s\nritual red = me toggle:Red';
  const question = await offer(text);
  expect(question.text).toContain('It lends your Manage Roles');
  await question.press('Confirm');
  await member.say('!red');
  expect(member.roles).toEqual(['Red']);

  const whole = await book();
  const blue = whole.replace('toggle:Red', 'toggle:Blue');
  const [weak, strong] = [kit.manager('weak'), kit.manager('strong', 'ManageRoles')];
  for (const words of ['', 'replace']) {
    for (const lines of [blue, blue.split('\n').reverse().join('\n')]) {
      const refusal = await offer(lines, { by: weak, place: general, words });
      expect(refusal.text).toMatch(/^Nothing was imported.*Manage Roles/s);
    }
    await load(blue, { by: strong, place: general, words });
    expect(await say('!offers')).toContain(`by ${strong}`);
    await strong.say('!undo');
    expect([await book(), await say('!offers')]).toEqual([
      whole,
      expect.stringContaining(`${mod}`),
    ]);
  }
  await load(whole.replace('toggle:Red', `toggle:${guild.role('Red')}`));
  await kit.advance('6s');
  await member.say('!red');
  expect(member.roles).toEqual([]);
});

it('times an imported calendar in the imported time zone', async () => {
  const { load, advance, posts } = await open({ now: '2031-01-10T00:00:00Z' });
  await load('#general: every "day 09:00" here say:Morning\nconfig bot timezone Europe/Berlin');
  await advance('7h59m');
  expect(posts(/^Morning/)).toEqual([]);
  await advance('2m');
  expect(posts(/^Morning/)).toHaveLength(1);
});
