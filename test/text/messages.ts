import { Client, Message } from 'discord.js';
import { readMessage } from '../../src/text/reading.js';

const client = new Client({ intents: [], rest: { api: 'http://127.0.0.1:1' } });
const user = (id, username) => ({ id, username, discriminator: '0', avatar: null });

export const ann = user('100000000000000001', 'Ann');
export const ben = user('100000000000000002', 'Ben');
export const GENERAL = '200000000000000001';
export const STAFF = '300000000000000001';
export const EMOJI = '<:party_parrot:400000000000000001>';

const guild = client.guilds._add({
  id: '500000000000000001',
  roles: [{ id: STAFF, name: 'Staff', permissions: '0' }],
  channels: [{ id: GENERAL, type: 0, name: 'general' }],
  members: [{ user: ben, nick: 'Benny', roles: [] }],
});

/** A real discord.js message, from its content or from fields as Discord sends them. */
export function message(fields) {
  const data = typeof fields === 'string' ? { content: fields } : { content: '', ...fields };
  const where = { id: '600000000000000001', channel_id: GENERAL, guild_id: guild.id };
  return new Message(client, { ...where, type: 0, author: ann, ...data });
}

export const partial = () => new Message(client, { id: '600000000000000002', channel_id: GENERAL });
export const read = (fields) => readMessage(message(fields));

export const forward = (fields) => ({
  message_reference: { type: 1, channel_id: '200000000000000009', message_id: '7' },
  message_snapshots: [{ message: { content: '', ...fields } }],
});
export const reply = (content, mentions) => ({
  type: 19,
  content,
  mentions,
  message_reference: { channel_id: GENERAL, message_id: '8' },
  referenced_message: { id: '8', channel_id: GENERAL, author: ann, content: 'hello' },
});
export const embed = (fields) => ({ embeds: [{ type: 'rich', ...fields }] });
export const row = (component) => ({ components: [{ type: 1, components: [component] }] });
export const button = (url, label = 'Open') => row({ type: 2, style: 5, label, url });
export const file = (filename, content_type?) => ({
  attachments: [{ id: '9', filename, content_type, url: `https://cdn.example/${filename}` }],
});
export const poll = (question, ...answers) => ({
  poll: {
    question: { text: question },
    answers: answers.map((text, at) => ({ answer_id: at + 1, poll_media: { text } })),
  },
});
