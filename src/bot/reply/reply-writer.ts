import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Logger } from 'pino';
import { shorten } from '../../spell/syntax/text.js';
import type { Answer, Menu, Reply } from '../model/answer.js';
import type { Attachment, Outlet, Post, Posted } from '../model/outlet.js';
import type { Request } from '../model/request.js';
import type { Controls } from './controls.js';
import { FENCE, isInCodeBlock, paginate } from './pages.js';

const MOST_PAGES = 10;
const ROUGH_PAGE = 1900;
export const MOST_FILES = 10;
const LARGEST_FILE = 10 * 1024 * 1024;

/** A cast's messages. Every one is measured here, and paged or attached if it is too long. */
export class ReplyWriter {
  #progress: Promise<Posted | undefined> | undefined;
  #shown = '';
  #sending = false;
  /** A rule withholds exports, so a long answer is only paged. */
  withoutExports = false;

  constructor(
    private readonly request: Pick<Request, 'server' | 'outlet'>,
    private readonly controls: Controls,
    private readonly logger: Logger,
  ) {}

  get canWhisper(): boolean {
    return this.request.outlet.canWhisper ?? false;
  }

  /** Edits the one progress message, unless the last edit is still on its way. */
  progress(content: string): void {
    if (this.#sending || content === this.#shown) return;
    this.#shown = content;
    this.#sending = true;
    this.#progress = this.#replaceProgress({ content, private: true }).finally(() => {
      this.#sending = false;
    });
  }

  /** Answers the caster, in the place of the progress message if there is one. */
  async say(reply: Reply): Promise<void> {
    await this.show(await this.toPost(reply, this.request.server.channelId));
  }

  /** Resolves to undefined if the message could not be sent. */
  show(post: Post): Promise<Posted | undefined> {
    const posting = this.#replaceProgress(post);
    this.#progress = undefined;
    this.#shown = '';
    return posting;
  }

  /** Resolves to whether it was sent. */
  async sayIn(channelId: string, reply: Reply): Promise<boolean> {
    const post = await this.toPost(reply, channelId);
    return (await this.#send(this.request.server.outlet(channelId), post)) !== undefined;
  }

  async toPost(reply: Reply, channelId: string): Promise<Post> {
    const { text, files } = await this.#fitted(reply, channelId);
    const { notify } = reply;
    return { ...this.#paged(text, reply.menu), files, private: reply.private, notify };
  }

  /** Moves a very long text into a file, and leaves out the files that cannot be sent. */
  async #fitted({ text, files = [] }: Answer, channelId: string): Promise<Answer> {
    const { server } = this.request;
    const isLong = text.length > MOST_PAGES * ROUGH_PAGE;
    if (isLong && this.withoutExports)
      return { text: shorten(text, MOST_PAGES * ROUGH_PAGE), files };
    if (!isLong && files.length === 0) return { text, files };
    if (server.serverId && server.bot.lacks(['AttachFiles'], channelId).length > 0) {
      const lack = files.length > 0 ? '\nI need Attach Files here to add the file.' : '';
      return { text: text + lack, files: [] };
    }
    const wanted = isLong ? [{ name: 'answer.txt', data: text }, ...files] : files;
    const fitting = await attachable(wanted);
    const lines = isLong ? [openingOf(text), '… The whole answer is attached.'] : [text];
    if (fitting.length < wanted.length) lines.push('A file was too large to attach.');
    return { text: lines.join('\n'), files: fitting };
  }

  #paged(text: string, menu: Menu | undefined): Post {
    let pages = paginate(text);
    if (pages.length === 1 && !menu) return { content: text };
    let at = 0;
    const idOf = this.controls.add((choice) => {
      if (choice === '<' || choice === '>') at += choice === '>' ? 1 : -1;
      else [pages, at] = [paginate(menu?.choose(choice) ?? text), 0];
      at = Math.max(0, Math.min(at, pages.length - 1));
      return page();
    });
    const page = (): Post => ({
      content: pages[at] ?? '',
      menu: menu && { id: idOf('menu'), placeholder: menu.placeholder, options: menu.options },
      buttons:
        pages.length === 1
          ? []
          : [
              { id: idOf('<'), label: 'Previous', disabled: at === 0 },
              { id: idOf('page'), label: `${at + 1}/${pages.length}`, disabled: true },
              { id: idOf('>'), label: 'Next', disabled: at === pages.length - 1 },
            ],
    });
    return page();
  }

  async #replaceProgress(post: Post): Promise<Posted | undefined> {
    const posted = this.#progress && (await this.#progress);
    try {
      await posted?.edit(post);
      if (posted) return posted;
    } catch {
      // It may have been deleted, so the answer goes in a new message.
    }
    return this.#send(this.request.outlet, post);
  }

  async #send(outlet: Outlet, post: Post): Promise<Posted | undefined> {
    try {
      return await outlet.send(post);
    } catch (err) {
      this.logger.warn({ err, server: this.request.server.serverId }, 'Could not send an answer');
      return undefined;
    }
  }
}

/** The first whole lines, with no code block left open. */
function openingOf(text: string): string {
  const opening = shorten(text, ROUGH_PAGE / 2).replace(/\n[^\n]*$/, '');
  return isInCodeBlock(opening) ? `${opening}\n${FENCE}` : opening;
}

/** The files that Discord will take, packed if that is what it takes. */
async function attachable(files: readonly Attachment[]): Promise<Attachment[]> {
  const fitting: Attachment[] = [];
  for (const { name, data } of files.slice(0, MOST_FILES)) {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const file =
      bytes.length > LARGEST_FILE
        ? { name: `${name}.gz`, data: await promisify(gzip)(bytes) }
        : { name, data: bytes };
    if (file.data.length <= LARGEST_FILE) fitting.push(file);
  }
  return fitting;
}
