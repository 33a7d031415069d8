import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { ActionRowBuilder, AttachmentBuilder, ButtonBuilder, EmbedBuilder } from 'discord.js';
import { afterAll, beforeAll, expect, it } from 'vitest';

let returned: unknown;
const own = tome('own', (t) => {
  t.action('hello', { permission: 'none', answer: () => 'hi' });
  t.action('greet', { permission: 'none', answer: (_, { user }) => `hi, ${user.username}` });
  t.action('give', { permission: 'none', answer: () => returned });
  t.action('work', { permission: 'none', run: () => returned });
  t.action('speak', { permission: 'none', run: (_, { channel }) => channel.send('Spoken') });
});

let kit: Awaited<ReturnType<typeof practice>>;
beforeAll(async () => {
  kit = await practice({ tomes: [own] });
});
afterAll(() => kit.close());

function give(value: unknown, options = {}, word = 'give') {
  returned = value;
  return kit.mod.say(`!${word}`, options);
}

it('casts a word that takes no items with no object, and still with one', async () => {
  expect((await kit.member.say('!hello')).text).toBe('hi');
  expect((await kit.member.say('!greet')).text).toBe('hi, member');
  expect((await kit.member.say('!me hello')).text).toBe('hi');
  expect((await kit.member.say('!count')).text).toContain('needs things to act on');
});

it('posts embeds, plain or built', async () => {
  expect((await give({ embeds: [{ title: 'Hi' }] })).embeds).toMatchObject([{ title: 'Hi' }]);
  expect((await give(new EmbedBuilder().setTitle('Built'))).text).toBe('Built');
  const answer = await give({
    content: 'All',
    embeds: [new EmbedBuilder().addFields({ name: 'A', value: 'b' })],
    files: [new AttachmentBuilder(Buffer.from('x'), { name: 'x.txt' })],
    components: [
      new ActionRowBuilder().addComponents(
        new ButtonBuilder({ customId: 'mine', label: 'Own', style: 1 }),
      ),
    ],
  });
  expect([answer.text, answer.files[0].text, answer.buttons]).toEqual(['All\nA: b', 'x', ['Own']]);
});

it('pages many cards, and writes out one that is too large', async () => {
  const answer = await give({
    embeds: Array.from({ length: 12 }, (_, at) => ({ title: `c${at}` })),
  });
  expect(answer.embeds).toHaveLength(10);
  await answer.press('Next');
  expect(answer.text).toBe('c10\nc11');
  const long = 'x'.repeat(1100);
  expect((await give({ embeds: [{ fields: [{ name: 'A', value: long }] }] })).text).toBe(
    `**A:** ${long}`,
  );
});

it('gives the same content as text without Embed Links and Attach Files', async () => {
  const bare = kit.guild.channel('bare');
  kit.guild.overwrite(bare, kit.guild.everyone, { deny: ['EmbedLinks', 'AttachFiles'] });
  const answer = await give(
    {
      embeds: [{ title: 'Hi', fields: [{ name: 'A', value: 'b' }], footer: { text: '*end*' } }],
      files: [{ name: 'a.txt', data: 'one ``` two' }],
    },
    { in: bare },
  );
  expect([answer.embeds, answer.files]).toEqual([[], []]);
  expect(answer.text).toMatch(/^\*\*Hi\*\*\n\*\*A:\*\* b\n-# \\\*end\\\*\n.*one `.`.` two\n```$/s);
});

it.each([
  [{ embed: { title: 'Hi' } }, 'Did you mean `embeds`?'],
  [{ text: 'Hi', button: [] }, 'Did you mean `buttons`?'],
  [['a', 'b'], 'Return a string'],
  [{ embeds: [{ titel: 'Hi' }] }, 'Did you mean `title`?'],
  [{ embeds: [{ footer: 'Hi' }] }, 'is a string'],
  [{ embeds: [{ title: 'Hi', url: 'nowhere' }] }, 'Discord refused'],
  [{ files: [{ name: 'a', attachment: 'a.txt' }] }, 'A file is'],
  [{ buttons: [{ label: 'Go' }] }, 'one of `spell`'],
  [{ menus: [{ placeholder: 'Pick', options: [{ label: 'A' }] }] }, 'a `spell`'],
  [
    { buttons: [{ label: 'Go', spell: 'hello', form: { title: 'T', fields: { a: 'A' } } }] },
    'never uses $a',
  ],
])('tells the author what is wrong with %j', async (value, fault) => {
  expect((await give(value)).text).toContain(fault);
});

it('passes over what a change happens to return', async () => {
  expect((await give({ id: 1, content: 'raw' }, {}, 'work')).text).toBe('Cast `work`.');
  expect((await kit.mod.say('!speak')).text).toBe('Spoken\nCast `speak`.');
  expect((await give({ text: 'Kept', score: 3 })).text).toBe('Kept');
});
