import { expect, test } from 'vitest';
import { servers } from '../words/servers.js';
import { button, embed, expectRows, exported, file, forward } from './rows.js';

const open = servers();

test('markup and invisible characters hide nothing', async () => {
  const kit = await open();
  const hidden = [
    'car\u200brot',
    'car\u00adrot',
    'car||rot||',
    'c**arr**ot',
    'car`rot`',
    'car[r](<https://site.example>)ot',
  ];
  await expectRows(kit, 'contains:carrot', {
    taken: hidden,
    spared: ['cárrot', 'c a r r o t', '`car**rot**`'],
  });
  await expectRows(kit, 'contains:"beet","carrot"', {
    taken: [...hidden, 'BEET'],
    spared: ['pea'],
  });
  await expectRows(kit, 'match:car+ot', { taken: hidden, spared: ['cárrot'] });
  await expectRows(kit, 'word:carrot', { taken: hidden });
  await expectRows(kit, 'starts:carrot', { taken: ['# carrot soup'], spared: ['a carrot'] });
  await expectRows(kit, 'ends:soup', { taken: ['carrot **soup**\u200b'], spared: ['soup, hot'] });
  await expectRows(kit, 'contains:max_size', { taken: ['set max_size_limit to 3'] });
  await expectRows(kit, 'contains:"||"', { taken: ['a ||spoiler||'], spared: ['a | b'] });
});

test('text outside the content counts', async () => {
  const kit = await open();
  const field = embed({ fields: [{ name: 'Lunch', value: 'a carrot' }] });
  const taken = [
    ['', { poll: { question: 'Who wants a carrot?', answers: ['me', 'you'] } }],
    ['', { poll: { question: 'Lunch?', answers: ['soup', 'carrot'] } }],
    field,
    embed({ description: 'carrot' }),
    forward(kit, field),
    ['', { components: [{ type: 10, content: 'carrot' }] }],
    button('https://site.example', 'carrot'),
    ['', { stickers: ['carrot'] }],
    file('carrot.png'),
    forward(kit, file('carrot.png')),
  ];
  const spared = [['a car', { embeds: [{ title: 'rot' }] }]];
  for (const selector of ['contains:carrot', 'match:car+ot', 'word:carrot', 'like:carrot']) {
    await expectRows(kit, selector, { taken, spared });
  }
});

test('duplicates are what reads the same, and the name of a file makes none', async () => {
  const kit = await open();
  const posted = ['buy now', 'buy now\u200b', '**BUY** now'].map((it) => kit.member.post(it));
  for (const data of ['a', 'b']) kit.member.post('', { files: { 'image.png': data } });
  const found = await exported(kit, 'messages duplicates');
  expect(found.map(({ id }) => id)).toEqual([posted[1].id, posted[2].id]);
});

test('a masked link is its text and its target', async () => {
  const kit = await open();
  const [plain, encoded] = [
    '[a gift](https://site.example/gift)',
    '[a gift](https://%73ite.example/gift)',
  ];
  await expectRows(kit, 'has:link', {
    taken: [plain, '[a gift](<ht\ntps://site.example/gift>)', button('https://site.example')],
    spared: ['handlers[0](event)', '`handlers[0](event)`'],
  });
  await expectRows(kit, 'contains:site.example', { taken: [plain, encoded] });
  await expectRows(kit, 'match:`\\]\\(<?https?:`', {
    taken: [plain],
    spared: ['https://site.example'],
  });
});

test('`has:` goes by what is shown', async () => {
  const kit = await open();
  const url = 'https://site.example/a';
  const forwarded = forward(kit, 'hello');
  await expectRows(kit, 'has:image', {
    taken: [
      forward(kit, file('a.png')),
      [url, { embeds: [{ type: 'image', url, thumbnail: { url } }] }],
      ['', { components: [{ type: 12, items: [{ media: { url } }] }] }],
    ],
    spared: [[url, { embeds: [{ type: 'article', url, thumbnail: { url } }] }], file('a.zip')],
  });
  await expectRows(kit, 'has:file', { taken: [forward(kit, file('a.zip'))], spared: [forwarded] });
  await expectRows(kit, 'has:embed,sticker', {
    taken: [forward(kit, embed({ title: 'a' })), forward(kit, ['', { stickers: ['Wave'] }])],
    spared: [forwarded],
  });
  await expectRows(kit, 'has:reply', { spared: [forwarded] });
  await expectRows(kit, 'has:forward,poll', {
    taken: [forwarded, ['', { poll: { question: 'Tea?', answers: ['yes', 'no'] } }]],
    spared: ['hello'],
  });
});

test('length is what a reader would count', async () => {
  const kit = await open();
  const emoji = `<:party:${kit.guild.emoji('party').id}>`;
  await expectRows(kit, 'longer:20', {
    taken: ['a'.repeat(21)],
    spared: [`hi${emoji}${emoji}`, `see ${kit.general}`, `hi${'\u200b'.repeat(30)}`],
  });
  await expectRows(kit, 'shorter:3', { taken: [emoji, '👨‍👩‍👧'], spared: ['abc'] });
});

test('a message is read again after an edit, and when its preview arrives', async () => {
  const { member, owner, cast, settle } = await open();
  await cast('ward new on:message this contains:carrot delete', { by: owner });
  await cast('ward changed on:edit this contains:carrot delete', { by: owner });
  await cast('ward starred on:reaction this contains:carrot delete', { by: owner });
  const [edited, previewed] = [member.post('hello'), member.post('https://site.example')];
  await settle();
  await member.edit(edited, 'car\u200brot');
  previewed.unfurl([{ title: 'carrot' }]);
  await member.react(previewed, '⭐');
  expect([edited.deleted, previewed.deleted]).toEqual([true, true]);
});

test('the fields of a message', async () => {
  const kit = await open();
  const { guild, member, owner } = kit;
  const role = guild.role('Fans', { mentionable: true });
  member.post(`**HI** ${owner} <@&${role.id}> 😀\nsee https://a.example`, {
    files: { 'a.png': 'a' },
    stickers: ['Wave'],
  });
  const [row] = await exported(kit, 'messages');
  expect(Object.keys(row).slice(0, 10).join(' ')).toBe(
    'name id sent channel author author-id text files reactions link',
  );
  expect(row).toMatchObject({
    text: `HI @${owner.name} @Fans 😀\nsee https://a.example\nWave\na.png`,
    length: 34 + owner.name.length,
    lines: 2,
    words: 6,
    pings: 2,
    'role-pings': 1,
    links: 1,
    attachments: 1,
    stickers: 1,
    emoji: 1,
    caps: 40,
    content: expect.stringContaining('**HI**'),
  });
});
