import type { Logger } from 'pino';
import { code, shorten } from '../../spell/syntax/text.js';
import type { Reply } from '../model/answer.js';
import { isMalformed, type Outlet, type Post, type Posted } from '../model/outlet.js';
import type { Request } from '../model/request.js';
import { browsable } from './controls/browsing.js';
import type { Controls } from './controls/controls.js';
import { homeOf } from './controls/triggers.js';
import { fit } from './fit.js';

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

  /** Without `pages`, the caller has made sure that the text fits one message. */
  async toPost(reply: Reply, channelId: string, pages = true): Promise<Post> {
    const { serverId, bot } = this.request.server;
    const may = (permission: 'EmbedLinks' | 'AttachFiles') =>
      !serverId || bot.lacks([permission], channelId).length === 0;
    const { text, embeds, files } = await fit(reply, {
      cards: Boolean(reply.embeds?.length) && may('EmbedLinks'),
      files: may('AttachFiles'),
      exports: !this.withoutExports,
      pages,
    });
    const whole = { content: text, embeds, ...(await this.#controlsOf(reply)) };
    const { notify } = reply;
    return {
      ...browsable(whole, reply.topics, this.controls),
      files,
      private: reply.private,
      notify,
    };
  }

  async #controlsOf({ buttons = [], menus = [], components }: Reply): Promise<Partial<Post>> {
    const { triggers } = this.controls;
    const home = homeOf(this.request.server);
    try {
      return {
        buttons: await Promise.all(buttons.map((it, at) => triggers.button(home, it, at))),
        menus: await Promise.all(
          menus.map((it, at) => triggers.menu(home, it, buttons.length + at)),
        ),
        components,
      };
    } catch (err) {
      // What a cast has done is told even while the store fails.
      this.logger.error({ err, server: home }, 'Could not store the controls of an answer');
      return {
        buttons: [{ id: 'none', label: 'The controls could not be stored', disabled: true }],
      };
    }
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
      if (!isMalformed(err)) return undefined;
      const why = `Discord refused the rest of this answer: ${code(shorten(err.message, 300))}`;
      const content = `${shorten(post.content, 1500)}\n${why}`;
      return outlet.send({ content, private: post.private }).catch(() => undefined);
    }
  }
}
