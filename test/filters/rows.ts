import { expect } from 'vitest';

/** The rows of a spell's export. */
export const exported = async ({ cast }, spell) => {
  const answer = await cast(`${spell} export as:json`);
  expect(answer.files, answer.text).toHaveLength(1);
  return JSON.parse(answer.files[0].text);
};

/**
 * Posts each row, a text or a pair of a text and options, and expects that the selectors take just
 * those of `taken`: in a ward as they arrive, and in history afterwards.
 */
export async function expectRows(kit, selectors, { taken = [], spared = [] }) {
  const { guild, owner, member, cast, settle } = kit;
  const name = `rows${guild.model.channels.size}`;
  const channel = guild.channel(name);
  await settle();
  const saved = await cast(`ward ${name} on:message this in:#${name} ${selectors} react:✅`, {
    by: owner,
  });
  expect(saved.text).toContain('Saved');

  const rows = [...taken, ...spared].map((row) => {
    const [text, options] = [row].flat();
    return { row, message: member.post(text, { ...options, in: channel }) };
  });
  await settle();
  const shown = ({ row }) =>
    JSON.stringify(row, (key, value) => (/^(forward|replyTo)$/.test(key) ? value.content : value));
  const expected = rows.slice(0, taken.length).map(shown);
  expect(
    rows.filter(({ message }) => message.hasReactions).map(shown),
    `${selectors}, in a ward`,
  ).toEqual(expected);

  const found = await exported(kit, `messages in:#${name} ${selectors}`);
  const links = found.map((it) => it.message ?? it.link);
  expect(
    rows.filter(({ message }) => links.includes(message.link)).map(shown),
    `${selectors}, in history`,
  ).toEqual(expected);
}

export const embed = (fields) => ['', { embeds: [fields] }];
export const file = (name) => ['', { files: { [name]: name } }];
export const button = (url, label = 'Open') => [
  '',
  { components: [{ type: 1, components: [{ type: 2, style: 5, label, url }] }] },
];

/** A row that forwards another. */
export function forward({ owner }, row) {
  const [text, options] = [row].flat();
  return ['', { forward: owner.post(text, options) }];
}
