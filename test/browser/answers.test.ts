import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { textOf, useBrowser } from './open.js';

const open = await useBrowser();

const PANEL = `import { tome } from 'arcana-bot';
export default tome('panel', (t) => {
  t.action('repeat', {
    params: { it: { value: 'text' } },
    answer: (_, { args }) => ({ text: 'Heard ' + args.it, private: true }),
  });
  t.action('panel', {
    answer: () => ({
      text: 'Panel',
      buttons: [{ label: 'Ask', spell: 'repeat $why', form: { title: 'Tell', fields: { why: 'Why' } } }],
      menus: [
        { placeholder: 'Fruit', spell: 'repeat $choice', options: [{ label: 'Plum' }] },
        { placeholder: 'Roles', of: 'roles', most: 2, spell: '$choice count' },
        { placeholder: 'Place', of: 'channels', spell: '$choice lock' },
      ],
    }),
  });
});`;

it('shows a saved tome at once, with its buttons, menus and form', async () => {
  const { page, plugins, input, say, button, last, kit } = await open();
  await input.fill('!panel ');
  await page.locator('mark').waitFor();
  writeFileSync(join(plugins, 'panel.ts'), '\nconst = 1;');
  await textOf(page.getByRole('status')).toContain('panel.ts:2');
  writeFileSync(join(plugins, 'panel.ts'), PANEL);
  await textOf(page.getByRole('status')).toContain('Loaded panel');
  await page.locator('mark').waitFor({ state: 'detached' });

  await say('!panel');
  await button('Ask').click();
  await page.getByLabel('Why').fill('a reason');
  await page.keyboard.press('Enter');
  await textOf(last).toMatch(/Heard a reason.*Only you can see this/s);
  await button('Dismiss message').click();
  await textOf(last).toContain('Panel');

  for (const name of ['Fruit', 'Plum']) await button(name).click();
  await textOf(last).toContain('Heard Plum');
  for (const name of ['Roles', '@Artist', '@Regular', 'Done']) await button(name).click();
  await textOf(last).toContain('2 roles');
  await button('Place').click();
  await page.getByRole('dialog').getByText('#art').click();
  await expect
    .poll(() => kit.guild.channel('art').overwrites['@everyone']?.deny)
    .toContain('SendMessages');
});

it('draws markdown, cards and pictures', async () => {
  const { page, kit, last, button } = await open();
  const picture = await page.screenshot({ clip: { x: 0, y: 0, width: 30, height: 20 } });
  const soon = Math.round(kit.clock.now() / 1000) + 7200;
  kit.guild.me.post(`**Hi** ${kit.guild.member('dev')} <t:${soon}:R> ||secret||`, {
    files: { 'a.png': picture, 'b.txt': 'first line' },
    embeds: [
      {
        title: 'Card',
        fields: [{ name: 'Place', value: `${kit.guild.channel('art')}` }],
        image: { url: 'attachment://a.png' },
      },
    ],
  });
  await textOf(last).toMatch(/Hi @Dev the Bold in 2 hours.*first line.*Card.*Place/s);
  await expect.poll(() => last.locator('.picture img').evaluate((it) => it.naturalWidth)).toBe(30);
  await button('Spoiler').click();
  await last.locator('span.spoiler').waitFor();
  await button('#art').click();
  await textOf(page.getByRole('log')).toContain('watercolours');
});

it("keeps users' text as text, and loads no picture from another server", async () => {
  const { page, kit, last } = await open();
  let visits = 0;
  const other = createServer((_, response) => response.end(String(++visits)));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => other.close());
  const url = `http://127.0.0.1:${other.address().port}/a.png`;
  const html = `<img src="${url}"><b>x</b>`;

  kit.guild.member('milo', { nick: '<b>milo</b>' }).post(`${html} [a](javascript:void)`, {
    files: { '<b>.txt': html },
    embeds: [
      {
        title: html,
        url: 'javascript:void',
        image: { url },
        author: { name: html, icon_url: url },
      },
    ],
  });
  await textOf(last).toMatch(/<b>milo<\/b>.*<img src=.*Picture from outside/s);
  expect(await page.locator('b, article img, [href^=javascript]').count()).toBe(0);
  expect(visits).toBe(0);
});

it('casts on a reply, on an attached list, and in a thread or in private', async () => {
  const { page, kit, say, button, last } = await open();
  const scam = page.getByRole('article').filter({ hasText: 'Free Nitro' }).first();
  await scam.click({ button: 'right', position: { x: 400, y: 10 } });
  await button('Reply').click();
  await say('!this authors timeout for:1h');
  await expect.poll(() => kit.guild.member('giftdrop').timedOut).toBe(true);

  const buffer = Buffer.from(kit.guild.member('milo').id);
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'ids.txt', mimeType: 'text/plain', buffer });
  await say('!ban');
  await button('Confirm').click();
  await expect.poll(() => kit.guild.bans).toContain('milo');

  for (const place of ['Crash on start', 'Arcana']) {
    await page.getByRole('navigation').getByText(place).click();
    await textOf(page.locator('main > header')).toContain(place);
    await say('!grimoire gorgal');
    await textOf(last).toContain('Resizes trees');
  }
});

it('lets a member use an offer by its button and by a right click', async () => {
  const { page, kit, button, last } = await open();
  const [staff, femi] = [kit.guild.channel('staff'), kit.guild.member('femi')];
  await kit.owner.say('!ritual artist = me toggle:Artist');
  await kit.owner.say(`!ritual report why = this repost:${staff} then ${staff} say:$why`);
  for (const offer of ['artist', 'report as:app'])
    await (await kit.owner.say(`!offer ${offer}`)).press('Confirm');
  await kit.owner.say('!here say:"Pick a role" buttons:artist');

  await page.getByLabel('You are').selectOption(femi.id);
  await textOf(page.getByRole('navigation')).not.toContain('staff');
  await page.getByRole('button', { name: /^artist$/i }).click();
  await textOf(last).toContain('Only you can see this');
  await expect.poll(() => femi.roles).toContain('Artist');

  const scam = page.getByRole('article').filter({ hasText: 'Free Nitro' }).first();
  await scam.click({ button: 'right', position: { x: 400, y: 10 } });
  await page.getByRole('region', { name: 'Apps' }).getByRole('button').click();
  await page.getByRole('dialog').getByRole('textbox').fill('a scam');
  await button('Submit').click();
  await expect.poll(() => staff.messages.at(-1).content).toContain('a scam');
});
