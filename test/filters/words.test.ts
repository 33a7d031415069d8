import { expect, test } from 'vitest';
import { listed, servers } from '../words/servers.js';
import { expectRows, exported } from './rows.js';

const open = servers();

test('disguised letters are seen through', async () => {
  const kit = await open();
  await expectRows(kit, 'like:carrot', {
    taken: [
      'cárröt',
      '\u0441\u0430rr\u043et',
      'ᴄᴀʀʀᴏᴛ',
      'carr0t',
      'c a r r o t',
      'c.a.r.r.o.t',
      'mycarrots',
    ],
    spared: ['the car rotates'],
  });
  await expectRows(kit, 'like:"don\'t tell"', { taken: ['don\u2019t tell anyone'] });
});

test('a whole word is one in any script', async () => {
  const kit = await open();
  await expectRows(kit, 'word:beet', {
    taken: ['+beet!', '_beet_', 'béet', 'a b e e t', '今日はbeetを買った'],
    spared: ['a beetle', 'beetée'],
  });
  await expectRows(kit, 'word:"кот","大根","c++","carrot*"', {
    taken: ['Это мой кот.', '今日は大根を買った', 'I like c++.', 'carrots'],
    spared: ['который час', 'plan c', 'babycarrot'],
  });
  expect((await kit.cast('messages word:* delete')).text).toContain('is not a word or phrase');
});

test('other languages are left alone', async () => {
  const kit = await open();
  await expectRows(kit, 'like:"pea","かき","tax","ハン"', {
    taken: ['peas', 'かきを食べる'],
    spared: ['Какая быстрая реакция', 'かぎをなくした', 'ταχύς', 'птах', 'パンを食べる'],
  });
  await expectRows(kit, 'word:"cop","мой","kai","ass","कम","ปา","كتب","시발","con"', {
    taken: ['a cop', 'мой дом'],
    spared: [
      'На полу лежит сор',
      'мои книги',
      'εγώ και εσύ',
      'Straße',
      'कमी है',
      'ป่าไม้',
      'مكتبة',
      '시발점에서 출발',
      'une leçon',
    ],
  });
});

test('whoever takes a rude name gets nobody punished for mentioning them', async () => {
  const kit = await open((guild) => guild.member('ann', { nick: 'carrot' }));
  await expectRows(kit, 'word:carrot or contains:carrot', {
    spared: [`hi ${kit.guild.member('ann')}`],
  });
});

test('names are seen through too, but a covered name is not tested', async () => {
  const kit = await open((guild) => {
    guild.member('covered', { displayName: '!top', nick: 'Sam' });
    guild.member('bare', { displayName: '!top' });
    guild.member('giftbot99', { nick: 'Sam' });
    guild.member('fake', { nick: '𝓐dm\u0456n team' });
    guild.member('fan', { nick: 'badminton' });
    guild.channel('fr33-stuff');
  });
  const { cast, guild } = kit;
  const names = async (spell) => (await exported(kit, spell)).map((it) => it.username);
  expect(await names('members name:giftbot')).toEqual(['giftbot99']);
  expect(await names('members word:admin')).toEqual(['fake']);
  expect(await names('members like:"admin","top"')).toEqual(['bare', 'fake', 'fan']);
  expect(listed(await cast('channels word:free'))).toEqual(['#fr33-stuff']);
  await cast('members starts:! rename:Renamed');
  expect([guild.member('covered').nick, guild.member('bare').nick]).toEqual(['Sam', 'Renamed']);
  expect(await exported(kit, '@fake')).toMatchObject([
    { 'plain-name': 'Admin team', nickname: '𝓐dm\u0456n team', mention: `${guild.member('fake')}` },
  ]);
});
