import { expect, it } from 'vitest';
import { botTexts, servers } from './servers.js';

const open = servers();

async function withLog() {
  const server = await open((guild) => {
    guild.channel('log');
    guild.role('Fan');
  });
  await server.cast('config bot log-channel #log');
  const log = server.guild.channel('log');
  /** What the bot posts anywhere in the course of a deed, and in the minute after it. */
  async function heard(deed) {
    await server.advance('1m');
    const before = [log, server.general].map((it) => botTexts(it).length);
    await deed();
    await server.advance('1m');
    return [log, server.general].flatMap((it, at) => botTexts(it).slice(before[at]));
  }
  return { ...server, heard };
}

it('has a quiet ward, schedule and timer report only what fails', async () => {
  const { cast, heard, member, faults, advance } = await withLog();
  await cast('ward fans on:message this contains:yay authors grant:Fan for:30s quiet');
  expect(await heard(() => member.say('yay'))).toEqual([]);
  await cast('later 90s @member rename:Hush quiet');
  expect([await heard(() => advance('1s')), member.nick]).toEqual([[], 'Hush']);
  expect((await cast('casts automatic count')).text).toBe('3 casts');

  faults.refuse('PUT /guilds/:guild/members/:user/roles/:role', 50013);
  expect(await heard(() => member.say('yay'))).toEqual([expect.stringContaining('Ward fans')]);
  expect(await heard(() => cast('@member unrename quiet'))).toHaveLength(2);
});

it('drops in silence what a ward has left on a message that is gone', async () => {
  const { cast, heard, member } = await withLog();
  await cast('ward tidy on:message if this contains:oops then later 30s this delete');
  await cast('ward nag on:message if this contains:oops then later 30s here say:Hm notify:this');
  const slip = async () => member.byHand.delete((await member.say('oops')).to);
  expect(await heard(slip)).toEqual([]);
});

it('gives the same notice to each of two members in one burst, and to each once', async () => {
  const { cast, guild, general } = await open();
  await cast('ward w on:message if messages by:this within:5s atleast:2 then say:Slow notify:this');
  const people = guild.crowd('hasty', 2);
  for (const who of [...people, ...people, ...people]) await who.say('hi');
  expect(botTexts(general).filter((it) => it.endsWith(' Slow'))).toEqual(
    people.map((who) => `${who} Slow`),
  );
});

it("no longer counts the bot's reaction once someone has taken it away", async () => {
  const { cast, guild, owner, member } = await open();
  const replyTo = member.post('hi');
  await cast('ward w on:reaction if this reacted:⏳ then actor rename:Waiting');
  await cast('this react:⏳', { replyTo });
  await owner.byHand.removeReaction(replyTo, '⏳', guild.me);
  await member.react(replyTo, '👍');
  expect(member.nick).toBeNull();
});

it('lets a ward make a restriction longer, but never shorter', async () => {
  const { cast, guild, member, clock, advance } = await open((it) => it.role('Muted'));
  const other = guild.member('other');
  await cast('ward w on:case this did:warn offenders timeout for:1h then grant:Muted for:1h');
  await cast(`${member} timeout for:10m then grant:Muted for:10m`);
  await cast(`${other} timeout for:1d then grant:Muted for:1d`);
  await cast(`warn ${member} ${other}`);
  const hoursLeft = ({ timeoutUntil }) => (timeoutUntil - clock.now()) / 3_600_000;
  expect([member, other].map(hoursLeft)).toEqual([1, 24]);
  await advance('59m');
  expect([member.roles, other.roles]).toEqual([['Muted'], ['Muted']]);
  await advance('1m');
  expect([member.roles, other.roles]).toEqual([[], ['Muted']]);
});

it('finds no reactions on a message that goes while they are read', async () => {
  const { cast, member, faults } = await open();
  const replyTo = member.post('hi');
  await member.react(replyTo, '👍');
  faults.refuse('GET /channels/:channel/messages/:message/reactions/:emoji', 10008);
  expect((await cast('this reacts count', { replyTo })).text).toBe('0 reacts');
});
