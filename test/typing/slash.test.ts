import { Refusal, tome } from 'arcana-bot';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { innForOneTest, openInn } from './inn.js';

describe('autocomplete', () => {
  let inn: Awaited<ReturnType<typeof openInn>>;
  beforeAll(async () => {
    inn = await openInn();
  });
  afterAll(() => inn.close());

  it.each([
    ['owner', '', ['members', 'messages'], ['bots', 'preview', 'this']],
    ['owner', 'members ', ['bots', 'joined:', 'ban'], ['has:', 'pin', 'for:', 'messages']],
    ['owner', 'messages authors ', ['joined:'], ['has:']],
    ['owner', 'members not ', ['bots'], ['first:', 'ban']],
    ['owner', 'members kick ', ['reason:', 'preview', 'then'], ['for:', 'bots', 'ban']],
    ['owner', 'members ban for:1d ', ['reason:'], ['for:']],
    ['owner', 'ban ', ['members'], ['channels']],
    ['owner', 'members role:', ['Artist', '"Game Jam"'], []],
    ['owner', 'messages has:link,', ['invite'], []],
    ['owner', 'ward a ', ['on:join'], []],
    ['owner', 'ward a on:join this ', ['no-avatar'], ['has:']],
    ['owner', 'ward a on:message this ', ['has:'], ['no-avatar']],
    ['owner', 'later 1h ', ['members'], ['this']],
    ['mod', 'messages in:', ['general', 'staff'], []],
    ['member', 'messages in:', ['general'], ['staff']],
    ['member', 'members ', ['count'], ['ban', 'kick', 'timeout']],
  ])('offers the %s what can follow "%s"', async (who, spell, wanted, unwanted) => {
    const offered = await inn[who].autocomplete('cast', { spell });
    const endings = offered.map((choice) => choice.slice(spell.length));
    expect(endings).toEqual(expect.arrayContaining(wanted));
    expect(endings.filter((ending) => unwanted.includes(ending))).toEqual([]);
  });

  it('goes on after a finished word, and after the label of a picked choice', async () => {
    expect(await inn.mod.autocomplete('cast', { spell: 'members' })).toContain('members bots');
    const spell = 'members ‹Everyone in the server› hum';
    expect(await inn.mod.autocomplete('cast', { spell })).toEqual(['members humans']);
    expect(await inn.mod.autocomplete('grimoire', { word: 'timeo' })).toEqual(['timeout']);
  });

  it('asks Discord nothing', async () => {
    inn.clearRequests();
    expect(await inn.mod.autocomplete('cast', { spell: 'messages by:m' })).toContain(
      'messages by:me',
    );
    expect(inn.routes()).toEqual([expect.stringContaining('callback')]);
  });

  it('offers no spell that is cut short', async () => {
    const spell = `members ${'humans '.repeat(15)}`;
    expect(await inn.mod.autocomplete('cast', { spell })).toEqual(['grimoire']);
  });
});

it('shows errors and previews in private, and results to all', async () => {
  const { mod, x } = await innForOneTest();
  const cast = (spell: string) => mod.slash('cast', { spell });
  expect(await cast('membrs count')).toMatchObject({
    ephemeral: true,
    text: expect.stringContaining('members count'),
  });
  expect(await cast(`ban ${x} preview`)).toMatchObject({
    ephemeral: true,
    text: expect.stringContaining('Preview'),
  });
  expect(await cast('!me count')).toMatchObject({ ephemeral: false, text: '1 member' });
  await cast(`ban ${x} spam`);
  expect(x.banned).toBe(true);
  await mod.slash('undo');
  expect(x.banned).toBe(false);
  expect((await mod.slash('grimoire', { word: 'ban' })).text).toContain('ban (action)');
});

it.each([
  ['an answer in public', () => 'Brewed', false],
  ['a refusal in private', () => Promise.reject(new Refusal('Brewed badly')), true],
])('defers a slow cast, and then gives %s', async (_, ending, ephemeral) => {
  let finish: () => void;
  const brewing = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const slow = tome('slow', (t) => t.action('brew', () => brewing.then(ending)));
  const { mod, advance, until, settle } = await innForOneTest({ tomes: [slow] });
  const answer = await mod.slash('cast', { spell: 'brew' }, { wait: false });
  await advance('2s', { wait: false });
  await until(() => answer.to.acknowledged);
  finish();
  await settle();
  const result = answer.messages.find(({ content }) => content.includes('Brewed'));
  expect(result?.ephemeral).toBe(ephemeral);
});

it("reports in the channel once the token's fifteen minutes are over", async () => {
  const { mod, x, y, faults, advance, settle, general } = await innForOneTest();
  const holds = [x, y].map(({ id }) =>
    faults.hold(({ method, path }) => method === 'DELETE' && path.includes(id)),
  );
  await mod.slash('cast', { spell: `${x} kick then ${y} kick` }, { wait: false });
  for (const held of holds) {
    await held.reached;
    await advance('8m', { wait: false });
    held.release();
  }
  await settle();
  const report = [...general.messages].at(-1);
  expect(report?.content).toMatch(/Kicked 1 member: milo.*Kicked 1 member: femi/s);
  expect(report?.ephemeral).toBe(false);
});

it('registers its commands only when they have changed, and keeps those of others', async () => {
  const { server, restart, routes, clearRequests } = await innForOneTest();
  const writes = () => routes().filter((route) => /^PUT .*commands/.test(route));
  expect(writes()).toHaveLength(1);
  clearRequests();
  await restart();
  expect(writes()).toEqual([]);
  Object.assign(server.world.commands[0], { name: 'other' });
  await restart();
  const names = server.world.commands.map(({ name }) => name);
  expect(names.sort()).toEqual(['cast', 'grimoire', 'other', 'undo']);
});

it('refuses just the words that need a missing intent', async () => {
  const { mod, x, logs } = await innForOneTest({ intents: { members: false, content: false } });
  const cast = async (spell: string) => (await mod.slash('cast', { spell })).text;
  expect(logs.filter(({ msg }) => msg?.includes('intent is off'))).toHaveLength(2);
  expect(await cast('members count')).toContain('Server Members intent');
  expect(await cast('messages not contains:a delete')).toContain('Message Content intent');
  expect(await cast('messages not has:link delete')).toContain('Message Content intent');
  expect(await cast('messages not match:a delete')).toContain('Message Content intent');
  expect(await cast(`messages by:${x} count`)).toMatch(/^1 message/);
  expect(await mod.autocomplete('cast', { spell: 'messages cont' })).toEqual([]);
  await cast(`kick ${x}`);
  expect(x.present).toBe(false);
});
