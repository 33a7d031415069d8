import { expect, test } from 'vitest';
import { botTexts, servers } from '../words/servers.js';

const open = servers();

test('a record of a message is never blank', async () => {
  const { guild, member, owner, cast } = await open();
  const board = guild.channel('board');
  member.post('', { stickers: ['Wave'] });
  member.post('', { poll: { question: 'Tea or coffee?', answers: ['tea', 'coffee'] } });
  member.post('', { embeds: [{ fields: [{ name: 'Price', value: 'nothing' }] }] });
  member.post('', { forward: owner.post('passed on', { in: guild.channel('news') }) });
  member.post('[a gift](https://site.example/gift)');
  const texts = ['Wave', 'Tea or coffee?', 'Price nothing', 'passed on', 'site.example/gift'];

  const list = await cast('messages by:@member list');
  await cast('messages by:@member repost:#board');
  await cast('messages by:@member delete');
  const transcript = await cast('deleted in:here');
  for (const record of [list.text, botTexts(board).join('\n'), transcript.text]) {
    for (const text of texts) expect(record).toContain(text);
  }
});

test('a copy shows no more than its original', async () => {
  const { guild, member, owner, cast } = await open();
  const [board, adult, adultBoard] = [
    guild.channel('board'),
    guild.channel('adult', { nsfw: true }),
    guild.channel('adult-board', { nsfw: true }),
  ];
  await cast('ward stars on:reaction this reactions:1⭐ repost:#board', { by: owner });
  const star = async (text, options) => {
    await member.react(member.post(text, options), '⭐');
    return botTexts(board).at(-1);
  };

  expect(await star('a', { in: adult })).toBeUndefined();
  expect(await star('b', { in: guild.thread('aside', { in: adult }) })).toBeUndefined();
  await cast('messages in:#adult by:@member repost:#adult-board');
  expect(botTexts(adultBoard)).toHaveLength(1);

  expect(await star('it was ||the butler||')).toMatch(/> it was \|\|the butler\|\|$/);
  expect(await star(`it was ||${'the butler '.repeat(170)}||`)).toMatch(/> it was \|\|[^|]+…\|\|$/);
  expect(await star('', { files: { 'SPOILER_end.png': 'a' } })).toMatch(
    /\n\|\|http\S+SPOILER_end.png \|\|$/,
  );
  expect(await star('', { files: { 'cat.png': 'a' } })).toMatch(/\nhttp\S+cat.png$/);
});
