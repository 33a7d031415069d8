import { expect, it } from 'vitest';
import { STEPS } from '../../src/practice/web/page/frame/tour-steps.js';
import { PHONE } from './chromium.js';
import { textOf, useBrowser } from './open.js';

const open = await useBrowser();

it('leads from the first spell to undoing the rogue', async () => {
  const { page, kit, input, button, last } = await open();
  const tour = page.getByRole('region', { name: 'Tour' });
  const [channels, status] = [page.getByRole('navigation'), page.getByRole('status')];
  const checks = [
    () => textOf(last).toContain('14 members'),
    async () => {
      await button('Confirm').click();
      await expect.poll(() => kit.guild.bans).toContain('raider14');
    },
    () => textOf(last).toMatch(/APP.*scam/s),
    () => textOf(status).toContain('3 got through, and 0 were left'),
    async () => {
      await textOf(status).toContain('made #rogue-was-here');
      await textOf(channels).not.toMatch(/^art$/m);
    },
    async () => {
      await button('Confirm').click();
      await textOf(channels).toMatch(/^art$/m);
      await textOf(channels).not.toContain('rogue-was-here');
      await expect.poll(() => kit.guild.bans).not.toContain('femi');
      await expect.poll(() => kit.guild.member('chiara').roles).toContain('Artist');
    },
  ];
  for (const [index, { spell, after }] of STEPS.entries()) {
    await tour.getByRole('button').first().click();
    if (spell) {
      await textOf(tour).toContain(`Send !${spell}`);
      await input.press('Enter');
    }
    await checks[index]();
    await textOf(tour).toContain(after.slice(0, 20));
    await tour.getByRole('button', { name: /Next|Finish/ }).click();
  }
  await tour.waitFor({ state: 'detached' });
});

it('completes, marks a mistake, confirms and opens a menu, all by keyboard', async () => {
  const { page, kit, input, button } = await open();
  const { keyboard } = page;
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key);
  };
  const tabBackTo = async (target) => {
    await target.waitFor();
    for (let left = 10; left > 0; left--) {
      await press('Shift+Tab');
      if (await target.evaluate((it) => it === document.activeElement)) return;
    }
    throw new Error('Shift+Tab does not lead there.');
  };

  await press('Tab', 'Enter');
  await keyboard.type('!members joined:1h no-av');
  await page.getByRole('option', { name: 'no-avatar' }).waitFor();
  await press('Tab');
  await keyboard.type('bna ');
  await textOf(page.locator('mark')).toBe('bna');
  await textOf(page.locator('#verdict')).toContain('ban');
  await press('Backspace', 'Backspace', 'Backspace');
  await keyboard.type('an');
  expect(await input.inputValue()).toBe('!members joined:1h no-avatar ban');
  await press('Enter');
  await tabBackTo(button('Confirm'));
  await press('Enter');
  await expect.poll(() => kit.guild.bans).toContain('raider1');
  await kit.settle();

  const message = kit.owner.post('mine');
  await page.getByText('mine', { exact: true }).waitFor();
  await input.focus();
  await tabBackTo(button('Message menu'));
  await press('Enter');
  await page.getByRole('dialog').waitFor();
  await press('ArrowDown', 'Enter');
  await expect.poll(() => message.reactions.names).toEqual({ '❤️': ['owner'] });
});

it('switches member and moves the clock on a phone', async () => {
  const { page, input, button, say, last } = await open(PHONE);
  await button('Channels').tap();
  await page.getByLabel('You are').selectOption('kai (Verified)');
  await expect.poll(() => input.getAttribute('placeholder')).toBe('kai is timed out.');
  await button('Channels').tap();
  await textOf(page.getByRole('navigation')).not.toContain('staff');
  await button('+1d').tap();
  await say(`/nothing ${'x'.repeat(300)}`);
  await textOf(page.getByRole('status')).toContain('There is no /nothing');
  expect(await input.inputValue()).toContain('/nothing x');
  await say('!grimoire');
  await textOf(last).toContain('APP');
  await last.getByText('!help raid').tap();
  await expect.poll(() => input.inputValue()).toBe('!help raid');
  const widths = await page
    .locator('html, .history')
    .evaluateAll((all) => all.map((it) => it.scrollWidth));
  expect(widths).toEqual([375, 375]);

  await page.reload();
  await button('Members').tap();
  await page.getByRole('complementary').getByText('ada').tap();
  await button('Be ada').tap();
  await button('Channels').tap();
  await textOf(page.getByRole('navigation')).toContain('staff');
});
