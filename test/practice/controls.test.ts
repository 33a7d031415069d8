import { ComponentType, LabelBuilder, ModalBuilder, Routes, TextInputStyle } from 'discord.js';
import { expect, it } from 'vitest';
import { codeOf, open, watch } from './open.js';

const row = (...components) => ({ type: ComponentType.ActionRow, components });
const BUTTON = { type: ComponentType.Button, style: 1, label: 'Go', custom_id: 'go' };
const FORM = new ModalBuilder({ custom_id: 'form', title: 'Report' }).addLabelComponents(
  new LabelBuilder({ label: 'Why?' }).setTextInputComponent((input) =>
    input.setCustomId('why').setStyle(TextInputStyle.Short).setMaxLength(10),
  ),
);

/** A bare client posts the rows, and answers each interaction with what `respond` returns. */
async function posted(components, respond) {
  const kit = await watch();
  kit.client.on('interactionCreate', async (it) => {
    const content = await respond(it);
    if (typeof content === 'string') await it.reply({ content, flags: 'Ephemeral' });
  });
  await kit.seen.channels.cache.get(kit.general.id).send({ content: 'Hi', components });
  return Object.assign(kit, { post: kit.member.look(kit.general.messages.at(-1)) });
}

it('picks roles, channels, members and several options', async () => {
  const menu = (type, placeholder, more = {}) =>
    row({ type, custom_id: placeholder, placeholder, ...more });
  const options = ['A', 'B'].map((label) => ({ label, value: label.toLowerCase() }));
  const { post, guild, general, mod } = await posted(
    [
      menu(ComponentType.RoleSelect, 'Roles', { max_values: 2 }),
      menu(ComponentType.ChannelSelect, 'Log', { channel_types: [0] }),
      menu(ComponentType.UserSelect, 'Who'),
      menu(ComponentType.StringSelect, 'Letters', { options, max_values: 2 }),
    ],
    (it) =>
      (
        (it.roles ?? it.channels ?? it.members)?.map((one) => one.name ?? one.displayName) ??
        it.values
      ).join(),
  );
  const picked = await post.pick('Roles', [guild.role('Red'), guild.role('Blue')]);
  expect([picked.text, picked.ephemeral]).toEqual(['Red,Blue', true]);
  expect((await post.pick('Log', [general])).text).toBe('general');
  expect((await post.pick('Who', [mod])).text).toBe('mod');
  expect((await post.pick('Letters', ['A', 'B'])).text).toBe('a,b');
  await expect(post.pick('Log', [guild.channel('call', { kind: 'voice' })])).rejects.toThrow(
    'not offer',
  );
  await expect(post.pick('Who', [mod, guild.owner])).rejects.toThrow('from 1 to 1');
});

it('opens a form, and submits only what fits it', async () => {
  const { post } = await posted([row(BUTTON)], (it) =>
    it.isButton() ? it.showModal(FORM) : it.fields.getTextInputValue('why'),
  );
  const opened = await post.press('Go');
  expect(opened.form).toMatchObject({ title: 'Report', fields: [{ label: 'Why?' }] });
  await expect(opened.submit({})).rejects.toThrow('must be filled in');
  await expect(opened.submit({ 'Why?': 'far too long a text' })).rejects.toThrow('to 10');
  expect((await opened.submit({ 'Why?': 'spam' })).text).toBe('spam');
});

it('uses the commands of a right click', async () => {
  const { seen, member, mod } = await posted(
    [],
    (it) => it.targetMessage?.content ?? it.targetMember.displayName,
  );
  await seen.commands.set([
    { type: 3, name: 'Report' },
    { type: 2, name: 'Greet' },
  ]);
  expect((await member.rightClick(mod.post('rude'), 'Report')).text).toBe('rude');
  expect((await member.rightClick(mod, 'Greet')).text).toBe('mod');
  await expect(member.rightClick(mod, 'Report')).rejects.toThrow('there are: Greet');
  const many = Array.from({ length: 16 }, (_, at) => ({ type: 3, name: `App ${at}` }));
  expect(await codeOf(seen.commands.set(many))).toBe(30032);
});

it('refuses what Discord refuses, and hides suppressed embeds', async () => {
  const { rest, general } = await open();
  const send = (body) => rest.post(Routes.channelMessages(general.id), { body });
  expect(await codeOf(send({ embeds: [{}] }))).toBe(50035);
  expect(await codeOf(send({ components: [row({ ...BUTTON, label: undefined })] }))).toBe(50035);
  expect((await send({ content: 'a', embeds: [{ title: 'b' }], flags: 4 })).embeds).toEqual([]);
});
