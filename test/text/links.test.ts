import { expect, test } from 'vitest';
import { Domains } from '../../src/text/links.js';
import { button, embed, forward, read } from './messages.js';

const codes = (fields) => read(fields).invitations;

test.each([
  'discord.gg/Sample-code',
  'DISCORD.GG/Sample-code.',
  '(discord.gg/Sample-code)',
  'discord.gg/Sample-code?a=1',
  'discord.com/invite\\Sample-code',
  'https://discord.gg/%53ample-code',
  'discord\\.gg/Sample-code',
  'discord.gg//Sample-code',
  'https://discord.com:443/invite/Sample-code',
  'discord.com:443/invite/Sample-code',
  'https://discord.com/app/../invite/Sample-code',
  'discord.com/app/%2e%2e/invite/Sample-code',
  '<https://disc\nord.gg/Sample-code>',
  'discord.**gg**/Sample-code',
  '_discord.gg/Sample-code_',
  '||https://discord.gg/Sample-code||',
  '`discord.gg/Sample-code`',
  'https://discord.**gg**/Sample-code',
  'discord\u200b.gg/Sample-code',
  'discord.gg/Sam\u200bple-code',
  'disc\u043erd.gg/Sample-code',
  'ｄｉｓｃｏｒｄ．ｇｇ／Sample-code',
  'discord。gg/Sample-code',
  'díscord.ɡɡ/Sample-code',
  'discord . gg / Sample-code',
  'discord(dot)gg/Sample-code',
  'discord[.]gg/Sample-code',
  'discord dot gg slash Sample-code',
  'd i s c o r d . g g / Sample-code',
  'discord.gg/ Sample-code now',
  'discord . com / invite / Sample-code',
  'discord\n.gg\n/Sample-code',
  'join .gg/Sample-code',
  'https://canary.discordapp.com/invite/Sample-code',
  'discord.gg/invite/Sample-code',
  'https://a@discord.gg./Sample-code',
  'https://%64iscord.gg/Sample-code',
  'ここdiscord.gg/Sample-codeです',
  'https://discord.gg/own-code/../Sample-code',
  'discord.gg/own-code/../Sample-code',
  '[the rules](https://discord.gg/%53ample-code)',
  '[a](<https:\\\\discord.gg\\Sample-code>)',
  '[a](https:/discord.gg/Sample-code)',
  '[a](<discord://-/invite/Sample-code>)',
  '[discord.gg/Sample-code](https://site.example)',
  embed({ fields: [{ name: 'Join', value: 'discord.gg/Sample-code' }] }),
  button('https://discord.gg/Sample-code'),
  forward({ content: 'discord.gg/Sample-code' }),
])('%j is an invite', (fields) => {
  expect(codes(fields)).toEqual(['Sample-code']);
});

test.each([
  'discord.js/src/index.js',
  'https://discord.com/channels/1/2/3',
  'https://sample-site.gg/news',
  'See you on Discord. GG everyone',
  'discord.gg',
  'discord.gg/',
  'discord.com/invite/',
  'op.gg/summoners',
  'https://notdiscord.gg/news',
  'https://discord.gg.site.example/a',
  'https://discord.gg@site.example/a',
  'well...gg/wp',
  'they start with discord.gg/ and a code',
  'https://discord.com/invite/../app',
])('%j is no invite', (content) => {
  expect(codes(content)).toEqual([]);
});

test.each([
  'discord.gg/own or discord.gg/their',
  'discord.gg/own,discord.gg/their',
  'discord.gg/own/discord.gg/their',
  '[discord.gg/own](https://discord.gg/their)',
  'https://discord.gg/own?https://discord.gg/their',
])('%j holds two invites', (content) => {
  expect(codes(content)).toEqual(['own', 'their']);
});

test.each([
  ['[a gift](<ht\ntps://site.example/gift>)', ['site.example']],
  ['[a gift](https://%73ite.example/gift)', ['site.example']],
  ['[https://site.example](https://site.example)', ['site.example']],
  ['[good.example](https://evil.example)', ['evil.example']],
  ['https://good.example@evil.example', ['evil.example']],
  ['https://evil.example\\@good.example', ['evil.example']],
  ['**https://evil.example**.good.example', ['evil.example']],
  ['HTTPS://EVIL。example./', ['evil.example']],
  ['(see https://a.example), ||https://b.example||!', ['a.example', 'b.example']],
  ['https://a.example https://a.example', ['a.example', 'a.example']],
  ['ht\u200btps://a.example `https://b.example`', ['a.example', 'b.example']],
  ['www.site.example, discord.gg/a', ['www.site.example', 'discord.gg']],
  ['https://пример.example', ['xn--e1afmkfd.example']],
  [button('https://site.example'), ['site.example']],
  [forward(embed({ title: 'a', url: 'https://site.example' })), ['site.example']],
  [{ content: 'https://a.example', ...embed({ url: 'https://a.example' }) }, ['a.example']],
  [
    {
      content: 'https://a.example',
      ...embed({ type: 'video', url: 'https://b.example', description: 'https://c.example' }),
    },
    ['a.example'],
  ],
  ['handlers[0](event)', []],
  [`https://${'大'.repeat(1500)}@evil.example`, ['evil.example']],
  ['run main.py, awww.cute and/or https://', []],
])('%j links to %j', (fields, hosts) => {
  expect(read(fields).links.map(({ host }) => host)).toEqual(hosts);
});

test('a bracket that an address opens is part of it', () => {
  expect(read('(https://site.example/a_(b)).').links[0].url).toBe('https://site.example/a_(b)');
});

test.each([
  ['site.example', 'https://site.example/a', true],
  ['Site.Example', 'https://a.b.site.example:8080', true],
  ['*.site.example', 'https://a.site.example', true],
  ['https://site.example/', 'http://site.example', true],
  ['пример.example', 'https://ПРИМЕР.example', true],
  ['.example', 'https://site.example', true],
  ['site.example', `https://${'a.'.repeat(300)}site.example`, true],
  ['short.example/abc', 'https://short.example/abc?x', true],
  ['short.example/abc', 'https://short.example/other', false],
  ['site.example', 'https://mysite.example', false],
  ['site.example', 'https://site.example.evil.example/site.example', false],
  ['site.example', 'https://s\u0456te.example', false],
  ['', 'https://site.example', false],
])('the domain %j has %j: %s', (entry, content, has) => {
  expect(new Domains([entry]).has(read(content).links[0])).toBe(has);
});
