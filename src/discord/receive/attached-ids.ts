import type { Attachment, Guild, Message } from 'discord.js';
import type { AttachedList } from '../../bot/model/server-view.js';
import { idsInFile } from '../../spell/read/forms/id-file.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, counted, shorten } from '../../spell/syntax/text.js';
import { download, readAttachment } from '../client/attachments.js';
import type { DiscordView } from '../server/server-view.js';

const MOST_BYTES = 2_000_000;
/** Asking the gateway about more members than this costs more than its whole list does. */
const MANY = 1000;
/** A workbook counts too, so that its sender is told to save it as CSV. */
const LIST_NAME = /\.(txt|csv|tsv|log|md|json|xlsx?|ods)$|^[^.]*$/i;
/** Discord tells text by a file's ending, and a spellbook may have any. */
const TAKES_ANY_FILE = /^spellbook\b/i;
const IDS = { name: 'ids', singular: 'id' };

/** The text files of a spell's message. Nothing is downloaded until the ids are asked for. */
export function attachedList(
  { attachments, guild }: Message,
  spell: string,
  server: DiscordView,
): AttachedList | undefined {
  const files = [...attachments.values()].filter(
    ({ name, contentType }) =>
      contentType?.startsWith('text/') || LIST_NAME.test(name) || TAKES_ANY_FILE.test(spell),
  );
  if (!guild || files.length === 0) return undefined;
  return {
    spell,
    files(mostBytes) {
      const share = Math.floor(mostBytes / files.length);
      return Promise.all(
        files.map(async (file) => ({
          name: file.name,
          text: await readAttachment(guild.client, file, share),
        })),
      );
    },
    size: files.reduce((sum, { size }) => sum + size, 0),
    bytes: () =>
      Promise.all(
        files.map((file) =>
          download(guild.client, file, file.size, (bytes) => ({ name: file.name, bytes })),
        ),
      ),
    async ids(most) {
      const share = Math.floor(MOST_BYTES / files.length);
      const lists = await Promise.all(files.map((file) => idsIn(file, share, guild)));
      const ids = [...new Set(lists.flat())];
      if (ids.length > most) {
        const [given, limit] = [counted(ids.length, IDS), counted(most, IDS)];
        throw new Refusal(`The list holds ${given}, and the limit is ${limit}. Cast it in parts.`);
      }
      if (ids.length > MANY && server.hasIntent('GuildMembers')) {
        await server.surroundings.memberLists.all(guild);
      }
      return ids;
    },
  };
}

async function idsIn(file: Attachment, mostBytes: number, guild: Guild): Promise<string[]> {
  const text = await readAttachment(guild.client, file, mostBytes);
  try {
    return idsInFile(text, (id) => guild.members.cache.has(id) || guild.channels.cache.has(id));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(
      `I cannot take ${code(shorten(file.name, 60))} as the targets. ${error.message}`,
    );
  }
}
