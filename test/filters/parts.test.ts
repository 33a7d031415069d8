import { expect, test } from 'vitest';
import { listed, servers } from '../words/servers.js';
import { button, expectRows, exported, file, forward } from './rows.js';

const open = servers();

test('each link is judged by where it leads', async () => {
  const kit = await open();
  await expectRows(kit, 'links not domain:youtube.com,github.com', {
    taken: [
      'https://youtube.com/a https://evil.example',
      '[youtube.com](https://evil.example)',
      'https://youtube.com@evil.example',
      'https://youtube.com.evil.example',
      'https://notyoutube.com',
      button('https://evil.example'),
    ],
    spared: ['https://www.YouTube.com/a', '(https://gist.github.com).', 'see main.py'],
  });
  await expectRows(kit, 'links domain:site.example', {
    taken: ['www.site.example'],
    spared: ['https://a.example/site.example'],
  });
  expect((await kit.cast('messages links domain:"a b"')).text).toContain('is not a domain');
});

test('a file is judged by its ending', async () => {
  const kit = await open();
  await expectRows(kit, 'files extension:exe,.tar.gz', {
    taken: [file('a.png.EXE'), file('a.exe.'), file('a.tar.gz'), forward(kit, file('a.exe'))],
    spared: [file('a.exe.png'), file('exe'), 'a.exe'],
  });
  kit.member.post('', { files: { 'Cat.PNG': 'a' } });
  expect(await exported(kit, 'messages by:@member files')).toMatchObject([
    { name: 'Cat.PNG', extension: 'png', type: 'image', author: 'member' },
  ]);
});

test('a part stands for its message, which is acted on once', async () => {
  const kit = await open();
  const { guild, member, cast } = kit;
  const posted = member.post('https://a.example https://b.example');
  const kept = guild.member('ann').post('https://good.example');
  expect((await exported(kit, 'messages links by:@member')).map((it) => it.domain)).toEqual([
    'a.example',
    'b.example',
  ]);
  const answer = await cast(
    'messages links not domain:good.example delete then them authors timeout for:1h',
  );
  expect(answer.text).toContain('Deleted 1 message');
  expect([posted.deleted, kept.deleted, member.timedOut, guild.member('ann').timedOut]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

test('reactions are removed one by one, super reactions too', async () => {
  const kit = await open((guild) => guild.member('ann', { roles: ['Staff'] }));
  const { guild, member, owner, cast } = kit;
  const [ann, ben] = [guild.member('ann'), guild.member('ben')];
  const replyTo = member.post('advert');
  for (const who of [member, ann, ben]) await who.react(replyTo, '👍');
  await ben.superReact(replyTo, '🔥');
  const left = async () =>
    (await exported(kit, 'messages reacts')).map((it) => `${it.emoji}${it.member}`).sort();

  expect(listed(await cast('this reactors:🔥', { replyTo }))).toEqual(['ben']);
  expect(listed(await cast('this reacts not emoji:👍 reactors', { replyTo }))).toEqual(['ben']);
  expect((await cast('this reacts unreact', { replyTo, by: member })).text).toContain(
    'Manage Messages',
  );
  expect(await left()).toEqual(['👍ann', '👍ben', '👍member', '🔥ben']);
  await cast('this reacts by:@ben emoji:🔥 unreact', { replyTo });
  expect(await left()).toEqual(['👍ann', '👍ben', '👍member']);

  await cast('ward only on:reaction this reacts humans not by:this not role:Staff unreact', {
    by: owner,
  });
  await ben.react(replyTo, '🎉');
  await ben.react(replyTo, '🎉');
  expect(await left()).toEqual(['👍ann', '👍member']);
  await member.leave();
  await cast('this reacts left unreact', { replyTo });
  expect(await left()).toEqual(['👍ann']);
});
