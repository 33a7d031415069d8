import { open as openServer } from '../automation/server.js';

/** A practice server with a hidden #mod-log, in which books are imported and exported. */
export async function open(options = {}) {
  const kit = await openServer(options);
  const { guild, mod } = kit;
  const staff = guild.role('Staff');
  const log = guild.channel('mod-log', { visibleTo: [guild.me, mod, staff] });
  const offer = (book, { by = mod, words = '', place = log } = {}) =>
    by.say(`!spellbook import ${words}`, { in: place, files: { 'my.book': book } });
  return Object.assign(kit, {
    staff,
    log,
    /** Resolves to the question, or to the refusal. */
    offer,
    /** Imports a book, and resolves to the report. */
    async load(book, how = {}) {
      const question = await offer(book, how);
      if (!question.buttons.includes('Confirm')) throw new Error(question.text);
      await question.press('Confirm');
      return question.text.split('**Confirmed.**').at(-1).trim();
    },
    book: async (by = mod) => (await by.say('!spellbook yes')).files[0]?.text ?? '',
  });
}
