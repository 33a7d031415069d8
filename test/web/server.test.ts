import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from './served.js';
import { openTab } from './tab.js';

const { kit, url, close } = await serve();
afterAll(close);
const { host, port } = new URL(url);

async function statusOf(path: string, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), 'response');
  return response.resume().statusCode;
}

async function tabOf(name: string) {
  const tab = await openTab(url);
  await tab.ask({ do: 'look', as: kit.guild.member(name).id });
  return tab;
}

describe('the door', () => {
  it('serves the page on loopback, under a policy that allows nothing from outside', async () => {
    expect(host).toBe(`127.0.0.1:${port}`);
    const policy = (await fetch(url)).headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none';/);
    expect(policy).not.toMatch(/unsafe|\*|http|data:/);
    expect(await statusOf('/page.js', { headers: { host: `localhost:${port}` } })).toBe(200);
  });

  it.each([
    { host: `elsewhere.example:${port}` },
    { host: '127.0.0.1' },
    { origin: 'https://elsewhere.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'script' },
  ])('refuses %j', async (headers) => {
    expect(await statusOf('/', { headers })).toBe(403);
  });

  it.each([
    {},
    { origin: 'https://elsewhere.example' },
    { origin: kit.server.world.origin },
    { origin: `http://elsewhere.example:${port}`, headers: { host: `elsewhere.example:${port}` } },
  ])('refuses a socket with %j', async (options) => {
    const [error] = await once(new WebSocket(`${url}live`, options), 'error');
    expect(error.message).toContain('403');
  });

  it('serves no other file, and takes no other method', async () => {
    const paths = ['/../server.ts', '/static/index.html', '/attachments/1/a', '//', '/%'];
    for (const path of paths) expect(await statusOf(path)).toBe(404);
    expect(await statusOf('/', { method: 'POST' })).toBe(405);
  });

  it('hands out an attachment as mere bytes, unless it is a picture', async () => {
    const { files } = kit.owner.post('', { files: { 'a.html': '<b>', 'a.png': 'x' } });
    const responses = await Promise.all(files.map(({ id }) => fetch(`${url}attachments/${id}/a`)));
    expect(responses.map(({ headers }) => headers.get('content-type'))).toEqual([
      'application/octet-stream',
      'image/png',
    ]);
  });

  it('drops a socket that speaks nonsense, and goes on for the others', async () => {
    const [good, bad] = [await openTab(url), await openTab(url)];
    bad.socket.send('{');
    await once(bad.socket, 'close');
    expect((await good.ask({ do: 'fly' })).error).toBeTruthy();
    expect((await good.say('x'.repeat(4001))).error).toContain('at most 4000');
    expect((await good.ask({ do: 'play', scenario: 'constructor' })).error).toContain(
      'no scenario',
    );
    expect((await good.ask({ do: 'wait', span: '9y' })).error).toContain('up to a year');
    expect((await good.say('/undo last')).error).toBe('/undo takes a number.');
  });
});

describe('a member', () => {
  it('sees and does only what Discord would let them', async () => {
    const tab = await tabOf('ines');
    await tab.ask({ do: 'look', in: kit.guild.channel('staff').id });
    expect(tab.view.channels.map(({ name }) => name)).not.toContain('staff');
    expect(tab.view.here).toBe(kit.general.id);
    const message = tab.view.messages[0].payload.id;
    expect((await tab.ask({ do: 'delete', message })).error).toContain('may not delete');
    expect((await tab.ask({ do: 'edit', message, text: 'x' })).error).toContain('Only its author');
    expect((await (await tabOf('kai')).say('hi')).error).toBe('kai is timed out.');
  });

  it('alone sees an ephemeral answer, until they dismiss it', async () => {
    const [asker, other] = [await tabOf('ines'), await tabOf('ada')];
    await asker.say('/cast membrs');
    await other.ask({ do: 'look' });
    expect(asker.texts()).toContain('membrs');
    expect(other.texts()).not.toContain('membrs');
    await asker.ask({ do: 'dismiss', message: asker.view.messages.at(-1).payload.id });
    expect(asker.texts()).not.toContain('membrs');
  });

  it('is moved on when the channel is deleted', async () => {
    const tab = await tabOf('ada');
    const doomed = kit.guild.channel('doomed');
    await tab.ask({ do: 'look', in: doomed.id });
    expect(tab.view.here).toBe(doomed.id);
    await kit.owner.byHand.delete(doomed);
    await expect.poll(() => tab.view.here).toBe(kit.general.id);
  });
});

describe('advice', () => {
  async function adviceOn(text: string, who = 'owner', more = {}) {
    const tab = await tabOf(who);
    const { advice } = await tab.ask({ do: 'advise', text, caret: text.length, ...more });
    const { from, choices, mistake } = advice;
    return {
      completed: choices.map(({ token }) => text.slice(0, from) + token),
      marked: mistake && text.slice(mistake.start, mistake.end),
      why: mistake?.text,
    };
  }

  it.each([
    ['!memb', '!members'],
    ['!@rogue @milo timeo', '!@rogue @milo timeout'],
    ['/cast members no-av', '/cast members no-avatar'],
    ['!ward w on:join this timeo', '!ward w on:join this timeout'],
    ['hello @chi', 'hello @chiara'],
    ['/gr', '/grimoire'],
  ])('completes %s', async (text, whole) => {
    expect((await adviceOn(text)).completed).toContain(whole);
  });

  it.each([
    ['!@rogue @milo timeout fro:1h', 'fro'],
    ['!ward w on:join membrs count', 'membrs'],
    ['!members joined:soon', expect.stringContaining('soon')],
    ['!members joined:1h count', undefined],
    ['!ritual hush who = $who timeout', undefined],
    ['just chat', undefined],
  ])('marks in %s: %s', async (text, marked) => {
    expect((await adviceOn(text)).marked).toEqual(marked);
  });

  it('knows what the member may do and see, and what `this` is', async () => {
    expect((await adviceOn('!@milo ban', 'ines')).why).toContain('Ban Members');
    expect((await adviceOn('#st', 'ines')).completed).toEqual([]);
    const replyTo = kit.general.messages[0].id;
    expect((await adviceOn('!this pin', 'owner', { replyTo })).why).toBeUndefined();
  });
});
