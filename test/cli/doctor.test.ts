import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionsBitField } from 'discord.js';
import { expect, onTestFinished, test } from 'vitest';
import { practice } from '../../src/practice/testing.js';
import { arcana } from './built.js';

async function server(options = {}) {
  const kit = await practice({ bot: false, ...options });
  onTestFinished(kit.close);
  async function doctor(env = {}) {
    const result = await arcana(['doctor'], { env: { ...kit.env, ...env } });
    const link = /https:\S+/.exec(result.stdout)?.[0];
    const invited = link && BigInt(new URL(link).searchParams.get('permissions'));
    return { ...result, invited, faults: result.stdout.match(/(?<=^FAULT +)\S.*/gm) ?? [] };
  }
  const { guild, routes, pluginsDir } = kit;
  return { doctor, guild, routes, pluginsDir, botRole: guild.botRole };
}

test('what the invite link asks for is enough, and the doctor only reads', async () => {
  const { doctor, botRole, routes } = await server();
  const { invited } = await doctor();
  const asked = new PermissionsBitField(invited);
  expect(asked.toArray()).toEqual(
    expect.arrayContaining(['AttachFiles', 'BanMembers', 'Connect', 'Speak', 'EmbedLinks']),
  );
  expect(asked.has(['ViewAuditLog', 'ManageWebhooks'])).toBe(true);
  expect(asked.toArray()).not.toContain('Administrator');
  botRole.permissions = invited;
  expect(await doctor()).toMatchObject({ status: 0, faults: [], stderr: '' });
  expect(routes().filter((route) => !route.startsWith('GET'))).toEqual([]);
});

test('every fault is named in one go, each with its remedy', async () => {
  const { doctor, guild, botRole, pluginsDir } = await server({ intents: { content: false } });
  botRole.permissions = 0n;
  guild.role('Regulars', { position: 600 });
  guild.role('Admins', { position: 700, permissions: ['Administrator'] });
  writeFileSync(join(pluginsDir, 'broken.ts'), '\nexport default (;');
  const { status, faults, stdout } = await doctor({
    DATABASE_URL: 'postgres://u:pw@127.0.0.1:1/d',
  });
  expect(faults).toEqual([
    expect.stringContaining('postgres://127.0.0.1:1/d cannot be reached: start PostgreSQL'),
    expect.stringContaining('broken.ts:2:'),
    expect.stringMatching(/^Message Content Intent is off.*enable it/),
    expect.stringMatching(/^Practice: the bot lacks .*Ban Members.*add them to its role/),
    expect.stringMatching(/^Practice: the bot cannot grant Regulars, or .*drag its role higher/),
  ]);
  expect(stdout).toContain('without View Audit Log, cases and changes lack');
  expect(status).toBe(1);
});

test.each([
  [{ DISCORD_TOKEN: '' }, 'Set DISCORD_TOKEN'],
  [{ DISCORD_TOKEN: 'not.the.token' }, 'Discord refuses DISCORD_TOKEN'],
  [{ DISCORD_API_URL: 'http://127.0.0.1:1/api' }, 'Cannot reach http://127.0.0.1:1/api'],
  [{ ARCANA_OWNERS: 'ada' }, 'Set ARCANA_OWNERS'],
  [{ ARCANA_PLUGINS: process.execPath }, 'Set ARCANA_PLUGINS'],
])('%j is a fault', async (env, cause) => {
  const { status, faults, stderr } = await (await server()).doctor(env);
  expect([status, stderr]).toEqual([1, '']);
  expect(faults[0]).toContain(cause);
});
