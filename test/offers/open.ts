import { expect } from 'vitest';
import { open as openServer } from '../safety/open.js';

/** A practice server in which the moderator can offer rituals. */
export async function open(options = {}) {
  const kit = await openServer({ env: { ARCANA_CASTS_PER_MINUTE: '0' }, ...options });
  const ritual = async (definition, by = kit.mod) =>
    expect((await by.say(`!ritual ${definition}`)).text).toMatch(/^(Saved|Replaced)/);
  async function propose(definition, terms = '', by = kit.mod) {
    await ritual(definition, by);
    return by.say(`!offer ${definition.split(' ')[0]} ${terms}`);
  }
  /** Saves the ritual and offers it. Resolves to the question. */
  async function offer(...given: Parameters<typeof propose>) {
    const question = await propose(...given);
    const { text } = question;
    expect((await question.press('Confirm')).text).toContain('Saved the offer');
    return text;
  }
  const posts = (channel) =>
    channel.messages.filter(({ isBotSpeech }) => isBotSpeech).map(({ content }) => content);
  return Object.assign(kit, { ritual, propose, offer, posts });
}
