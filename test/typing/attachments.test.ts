import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Client } from 'discord.js';
import { expect, it, onTestFinished } from 'vitest';
import { readAttachment } from '../../src/discord/client/attachments.js';

async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

it('reads an attachment only from Discord, and only up to the limit', async () => {
  const asked: string[] = [];
  const elsewhere = await serve((_, response) => {
    asked.push('elsewhere');
    response.end();
  });
  const home = await serve(({ url }, response) => {
    asked.push(url);
    const location = { '/moved': '/text', '/away': elsewhere, '/loop': '/loop' }[url];
    if (location) response.writeHead(302, { location }).end();
    else if (url === '/endless') response.write('x'.repeat(101));
    else if (url === '/text') response.end('a\r\nb');
    else response.writeHead(404).end();
  });
  const client = new Client({ intents: [], rest: { api: `${home}/api` } });
  onTestFinished(() => client.destroy());
  const read = (url: string, size = 4) => readAttachment(client, { name: 'a.txt', url, size }, 100);

  await expect(read(`${home}/text`, 101)).rejects.toThrow('limit of 100 bytes');
  expect(asked).toEqual([]);
  expect(await read(`${home}/moved`)).toBe('a\nb');
  await expect(read(`${home}/endless`)).rejects.toThrow('limit of 100 bytes');
  await expect(read(`${home}/gone`)).rejects.toThrow('404');
  await expect(read(`${home}/loop`)).rejects.toThrow('too often');
  await expect(read(`${home}/away`)).rejects.toThrow('not stored at Discord');
  await expect(read(elsewhere)).rejects.toThrow('not stored at Discord');
  expect(asked).not.toContain('elsewhere');
});
