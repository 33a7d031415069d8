import { describe, expect, test } from 'vitest';
import { undisguised } from '../../src/text/look-alikes.js';
import { Phrases } from '../../src/text/phrases.js';
import { readMessage } from '../../src/text/reading.js';
import {
  ann,
  ben,
  button,
  EMOJI,
  embed,
  file,
  forward,
  GENERAL,
  message,
  partial,
  poll,
  read,
  reply,
  row,
  STAFF,
} from './messages.js';

describe('markup and invisible characters hide nothing', () => {
  test.each([
    'car\u200brot',
    'car\u00adrot',
    'car\u2060\ufe0f\u{e0041}rot',
    'car\u3164rot',
    'car\u202erot',
    'car||rot||',
    'c**arr**ot',
    'car`rot`',
    'car``rot``',
    'car```rot```',
    'c*arr*ot',
    'c***arr***ot',
    'c__arr__ot',
    'car_rot_',
    'c~~arr~~ot',
    'c||~~__**a**__~~||rrot',
    'car||\u200b||rot',
    'car[r](<https://site.example>)ot',
    'car[**r**](https://site.example/a_(b) "title")ot',
    '# carrot',
    '### carrot',
    '-# carrot',
    '> carrot',
    '>>> carrot',
    '- carrot',
    '* carrot',
    '> # **carrot**',
    '```js\ncarrot\n```',
    '||# carrot||',
  ])('%j shows a carrot', (content) => {
    expect(read(content).parts).toEqual(['carrot']);
  });

  test.each([
    'set max_size_limit to 3',
    '2 * 3 * 4',
    'a || b',
    'handlers[0](event)',
    '#general',
    '-5',
    'a > b',
    'https://site.example/a_b_/c**d**e',
    '1. first',
    '<b>',
    '~/bin',
    'C:\\Users',
    '**open',
    '[a](b)',
  ])('%j shows as it is', (content) => {
    expect(read(content).parts).toEqual([content]);
  });

  test.each([
    ['`car**rot**`', 'car**rot**'],
    ['\\*car\\*', '*car*'],
    ['# one\ntwo\n> three', 'one\ntwo\nthree'],
    ['**a** - b', 'a - b'],
    [`<@${ben.id}> <@&${STAFF}> <#${GENERAL}> <@1>`, '@ @ # @'],
    [`${EMOJI} </ban user:1> <t:0:R>`, ':party_parrot: /ban user 1970-01-01 00:00 UTC'],
  ])('%j shows %j', (content, shown) => {
    expect(read(content).parts).toEqual([shown]);
  });

  test.each([
    ['carrot', 'CAR\u200bROT', true],
    ['||', 'a ||spoiler||', true],
    [ben.id, `hi <@${ben.id}>`, true],
    ['site.example', '[a gift](https://%73ite.example/gift)', true],
    ['site.example', '[a gift](https://site.example/gift)', true],
    ['site.example/gift', button('https://site.example/%67ift'), true],
    ['site.example', embed({ title: 'Gift', url: 'https://site.example' }), true],
    ['STRASSE', 'Straße', true],
    ['❤️ you', '❤️ **you**', true],
    ['\u200b', 'a\u200bb', true],
    ['\u200b', 'ab', false],
    ['benny', `hi <@${ben.id}>`, false],
    ['carrot', 'cárrot', false],
    ['carrot', 'c a r r o t', false],
    ['carrot', '`car**rot**`', false],
    ['carrot', { content: 'a car', ...embed({ title: 'rot' }) }, false],
    ['car\nrot', { content: 'a car', ...embed({ title: 'rot' }) }, false],
  ])('contains %j in %j: %s', (value, fields, found) => {
    expect(new Phrases([value]).foundIn(read(fields))).toBe(found);
  });

  test('the start and the end are those that show, or those that were typed', () => {
    const reading = read('# Carrot **soup**');
    expect(['carrot', '# c', 'soup'].map((it) => reading.startsWith(it))).toEqual([
      true,
      true,
      false,
    ]);
    expect(['soup', '**', 'carrot'].map((it) => reading.endsWith(it))).toEqual([true, true, false]);
  });

  test('a pattern is tried on what shows, what was typed and hidden targets', () => {
    const content = 'car\u200brot [x](https://%73ite.example)';
    expect(read(content).matchable).toEqual(['carrot x', content, 'https://site.example/']);
    expect(read('see https://site.example').matchable).toEqual(['see https://site.example']);
  });
});

describe('text outside the content counts', () => {
  const text = { type: 10, content: 'car**rot**' };
  const gallery = (item) => ({ components: [{ type: 12, items: [item] }] });
  const places = [
    poll('Who wants a carrot?', 'me'),
    poll('Lunch?', 'soup', 'carrot'),
    embed({ title: 'carrot' }),
    embed({ description: 'car**rot**' }),
    embed({ fields: [{ name: 'carrot', value: 'x' }] }),
    embed({ fields: [{ name: 'x', value: 'carrot' }] }),
    embed({ footer: { text: 'carrot' } }),
    embed({ author: { name: 'carrot' } }),
    embed({ provider: { name: 'carrot' } }),
    button('https://site.example', 'carrot'),
    row({ type: 3, custom_id: 'a', placeholder: 'carrot', options: [] }),
    row({ type: 3, custom_id: 'a', options: [{ label: 'x', value: 'y', description: 'carrot' }] }),
    { components: [text] },
    {
      components: [
        { type: 17, components: [{ type: 9, components: [text], accessory: { type: 2 } }] },
      ],
    },
    { components: [{ type: 9, components: [], accessory: { type: 2, label: 'carrot' } }] },
    { components: [{ type: 13, file: { url: 'attachment://carrot.zip' } }] },
    gallery({ media: { url: 'https://site.example/a' }, description: 'carrot' }),
    { sticker_items: [{ id: '1', name: 'carrot', format_type: 1 }] },
    file('carrot.png'),
    { content: 'carrot' },
  ];
  test.each(places)('in %j, also when forwarded', (fields) => {
    // Discord forwards no polls.
    for (const reading of [read(fields), read(fields.poll ? fields : forward(fields))]) {
      expect(reading.parts.some((part) => part.includes('carrot'))).toBe(true);
      expect(new Phrases(['carrot']).foundIn(reading)).toBe(true);
      expect(reading.text).toContain('carrot');
      expect(reading.excerpt(100)).toContain('carrot');
    }
  });

  test('a record has the names of mentions, and where masked links lead', () => {
    const reading = read(
      `<@${ben.id}> <@&${STAFF}> <#${GENERAL}> <@1> [a](https://%73ite.example)`,
    );
    expect(reading.text).toBe('@Benny @Staff #general @unknown-user a\nhttps://site.example/');
  });

  test('a record keeps emoji and Persian words whole', () => {
    expect(read('👨‍👩‍👧 ❤️ می\u200cروم a\u200bb').text).toBe('👨‍👩‍👧 ❤️ می\u200cروم ab');
  });

  test('a partial message says nothing', () => {
    expect(readMessage(partial())).toMatchObject({ parts: [], text: '', length: 0, links: [] });
  });

  test('a message is read once, and again when it changes', () => {
    const posted = message('hello');
    expect(readMessage(posted)).toBe(readMessage(posted));
    posted._patch({ id: posted.id, content: 'bye' });
    expect(readMessage(posted).parts).toEqual(['bye']);
    posted._patch({ id: posted.id, ...button('https://site.example') });
    expect(readMessage(posted).parts).toEqual(['bye', 'Open']);
  });
});

test('duplicates have one key, and a file makes none', () => {
  const same = [
    'buy now\u200b',
    '**BUY**  now',
    forward({ content: 'buy now' }),
    { content: 'buy now', ...file('a.png') },
  ];
  expect(same.map((it) => read(it).key)).toEqual(same.map(() => 'buy now'));
  expect(read(file('image.png')).key).toBe('');
  expect(read(`hi <@${ann.id}>`).key).not.toBe(read(`hi <@${ben.id}>`).key);
  expect(read('\u200b').key).not.toBe('');
  const link = 'https://site.example';
  expect(read({ content: link, ...embed({ type: 'article', title: 'Hi' }) }).key).toBe(link);
});

describe('measures', () => {
  test.each([
    [`hi${EMOJI}${EMOJI}`, { length: 4, emoji: 2 }],
    [`see <#${GENERAL}>`, { length: 12, emoji: 0 }],
    [EMOJI, { length: 1, caps: 0 }],
    ['👨‍👩‍👧‍👦👍🏽🇩🇪1️⃣❤️🏳️‍🌈🏴󠁧󠁢󠁳󠁣󠁴󠁿👩🏽‍❤️‍💋‍👨🏿', { length: 8, emoji: 8 }],
    ['😀\u200d😀\u200d😀', { length: 3, emoji: 3 }],
    ['© 2024 #1', { emoji: 0 }],
    ['a\u200b\u200be\u0301 𝒶', { length: 4 }],
    ['**one**\n\ntwo', { length: 8, lines: 3, words: 2 }],
    ['', { length: 0, lines: 0, caps: 0 }],
    ['STOP it, 123', { caps: 67 }],
    ['ПРИВЕТ 你好', { caps: 100 }],
    [`OK <@${ben.id}> ${EMOJI} https://site.example`, { caps: 100 }],
    [forward({ content: 'four' }), { length: 4 }],
    [
      { content: 'hi', ...file('a-long-name.png') },
      { length: 2, lines: 1 },
    ],
  ])('of %j', (fields, measures) => {
    expect(read(fields)).toMatchObject(measures);
  });

  test.each([
    [reply(`ask <@${ben.id}>`, [ann, ben]), [ben.id]],
    [reply('thanks', [ann]), []],
    [reply(`\`<@${ann.id}>\``, [ann]), []],
    [reply(`<@!${ann.id}> <@${ben.id}>`, [ann, ben]), [ann.id, ben.id]],
    [{ ...reply(`<@${ben.id}>`, [ann, ben]), referenced_message: null }, [ben.id]],
    // Without the Message Content intent, the content is blank.
    [reply('', [ann, ben]), [ben.id]],
  ])("a reply's ping is no mention: %#", (fields, ids) => {
    expect(read(fields).mentionedUsers).toEqual(ids);
  });

  const url = 'https://site.example/a';
  test.each([
    [file('a.png'), ['image', true]],
    [file('a', 'video/mp4'), ['video', true]],
    [forward(file('a.png')), ['image', true]],
    [forward(file('a.zip')), ['other', true]],
    [embed({ type: 'image', thumbnail: { url } }), ['image', false]],
    [embed({ type: 'gifv', video: { url } }), ['image', false]],
    [embed({ type: 'video', video: { url }, thumbnail: { url } }), ['video', false]],
    [embed({ image: { url } }), ['image', false]],
    [embed({ type: 'article', thumbnail: { url } }), []],
    [{ components: [{ type: 12, items: [{ media: { url: `${url}.mp4` } }] }] }, ['video', false]],
    [
      { components: [{ type: 9, components: [], accessory: { type: 11, media: { url } } }] },
      ['image', false],
    ],
    [{ components: [{ type: 13, file: { url }, name: 'a.zip' }] }, ['other', true]],
  ])('what %j shows', (fields, shown) => {
    expect(read(fields).media.flatMap(({ kind, uploaded }) => [kind, uploaded])).toEqual(shown);
  });
});

describe('a copy shows no more than its original', () => {
  test.each([
    ['it was ||the **butler**||', 100, 'it was ||the butler||'],
    ['it was ||the butler||', 17, 'it was ||the b…||'],
    ['it was ||the butler||', 10, 'it was …'],
    ['`||` and ||this||', 100, '\\|\\| and ||this||'],
    ['@everyone `*`', 100, '@\u200beveryone \\*'],
    [file('SPOILER_end.png'), 100, '||SPOILER\\_end.png||'],
    [
      { components: [{ type: 17, spoiler: true, components: [{ type: 10, content: 'end' }] }] },
      100,
      '||end||',
    ],
  ])('%j in %i', (fields, length, excerpt) => {
    expect(read(fields).excerpt(length)).toBe(excerpt);
  });

  test('at any length', () => {
    const reading = read({
      content: 'a \\| \\\\ ||QQ\\\\ Q `|` Q\nQ😀|| b ||https://q.example/Q|| c',
      ...embed({ type: 'article', title: 'QQQ' }),
    });
    for (let length = 0; length < 90; length++) {
      const excerpt = reading.excerpt(length);
      expect(excerpt.length).toBeLessThanOrEqual(length);
      expect(excerpt.replace(/\\[^Q]|\|\|.+?\|\|/gs, '')).not.toContain('Q');
    }
  });

  test('a covered picture is known as such', () => {
    expect(read(file('SPOILER_end.png')).media[0].spoiler).toBe(true);
    expect(read(file('end.png')).media[0].spoiler).toBe(false);
  });
});

test.each([
  ['𝓢á\u200bm', 'Sam'],
  ['Ѕаm ᴄᴀᴛ', 'Sam cat'],
  ['Z̷̢͈a̸͚͝l̵̰̈́g̴̱͂o̶͙͐', 'Zalgo'],
  ['_Sam_ 99 🎉', '_Sam_ 99 🎉'],
  ['Андрей さくら 민준 🇩🇪', 'Андрей さくら 민준 🇩🇪'],
])('the name %j is plainly %j', (name, plain) => {
  expect(undisguised(name)).toBe(plain);
});
