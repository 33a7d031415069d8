import type { APIEmbed } from 'discord-api-types/v10';
import { addressOf, decoded } from './links.js';
import { markupRuns, type Namer, plainRuns, type Run } from './markup.js';
import { type MessageLike, namerOf } from './message.js';

/** One separate text of a message. */
export interface Piece {
  /**
   * The `body` is what was typed: content, forwarded content and text components. A `preview` is
   * what Discord shows for a link. A `label` is any other text but the name of a `file`.
   */
  readonly role: 'body' | 'label' | 'preview' | 'file';
  readonly source: string;
  readonly runs: readonly Run[];
}

/** A picture, video or other file that a message shows. */
export interface Media {
  readonly kind: 'image' | 'video' | 'other';
  readonly name: string;
  readonly url: string;
  /** True for a file that was sent to Discord, false for what is shown from a link. */
  readonly uploaded: boolean;
  readonly spoiler: boolean;
}

interface Item {
  media?: { url: string; content_type?: string | null; attachment_id?: string };
  spoiler?: boolean;
}

/** The fields that show, over all types of component, so that a new type is read too. */
interface Component extends Item {
  content?: string;
  label?: string;
  placeholder?: string;
  description?: string | null;
  url?: string;
  name?: string;
  file?: Item['media'];
  accessory?: Component;
  components?: Component[];
  options?: Component[];
  items?: Component[];
}

function kindOf(name: string, type: string | null | undefined): Media['kind'] {
  if (type?.startsWith('image/') || /\.(png|jpe?g|gif|webp|avif)$/i.test(name)) return 'image';
  return type?.startsWith('video/') || /\.(mp4|mov|webm)$/i.test(name) ? 'video' : 'other';
}

const nameIn = (url: string) => decoded((addressOf(url)?.path ?? url).split('/').at(-1) ?? '');

/** All that a message holds, forwards included, in the order in which Discord shows it. */
export class Contents {
  readonly pieces: Piece[] = [];
  readonly media: Media[] = [];
  embeds = 0;
  stickers = 0;
  readonly #nameOf: Namer;

  constructor(message: MessageLike) {
    this.#nameOf = namerOf(message);
    this.#message(message);
    if (!message.messageSnapshots?.size) return;
    for (const forwarded of message.messageSnapshots.values()) this.#message(forwarded);
  }

  #message({ content, embeds, components, attachments, stickers, poll }: MessageLike): void {
    const runs = this.#markup('body', content, false);
    this.embeds += embeds.length;
    this.stickers += stickers.size;
    for (const { data } of embeds) {
      const links = runs.filter(({ kind }) => kind === 'address' || kind === 'target');
      // Discord covers the preview of a link that is under a spoiler.
      this.#embed(
        data,
        links.length > 0,
        links.some(({ spoiler }) => spoiler),
      );
    }
    if (poll) {
      this.#plain('label', poll.question.text, false);
      for (const { text } of poll.answers.values()) this.#plain('label', text, false);
    }
    for (const component of components) this.#component(component.toJSON() as Component, false);
    if (stickers.size + attachments.size === 0) return;
    for (const { name } of stickers.values()) this.#plain('label', name, false);
    const shown = new Set(this.media.map(({ url }) => url));
    for (const { name, url, contentType, spoiler } of attachments.values()) {
      if (shown.has(url)) continue;
      const covered = spoiler || name.startsWith('SPOILER_');
      this.#add({ kind: kindOf(name, contentType), name, url, uploaded: true, spoiler: covered });
    }
  }

  #embed(embed: Readonly<APIEmbed>, afterLink: boolean, spoiler: boolean): void {
    const type: string = embed.type ?? 'rich';
    const role = afterLink && type !== 'rich' ? 'preview' : 'label';
    this.#plain(role, embed.provider?.name, spoiler);
    this.#plain(role, embed.author?.name, spoiler);
    this.#markup(role, embed.title, spoiler);
    this.#markup(role, embed.description, spoiler);
    for (const { name, value } of embed.fields ?? []) {
      this.#markup(role, name, spoiler);
      this.#markup(role, value, spoiler);
    }
    this.#plain(role, embed.footer?.text, spoiler);
    this.#target(role, embed.url, spoiler);
    this.#target(role, embed.author?.url, spoiler);

    const show = (kind: Media['kind'], url = embed.url ?? '') =>
      this.#add({ kind, name: nameIn(url), url, uploaded: false, spoiler });
    // A GIF from a link comes as a video. The thumbnail of an article is not what was posted.
    if (type === 'image' || type === 'gifv') show('image', (embed.image ?? embed.thumbnail)?.url);
    else if (embed.image) show('image', embed.image.url);
    if (type === 'video' || (embed.video && type !== 'gifv')) show('video', embed.video?.url);
  }

  #component(component: Component, covered: boolean): void {
    const { content, label, placeholder, description, url, file, accessory } = component;
    const spoiler = covered || component.spoiler === true;
    this.#markup('body', content, spoiler);
    for (const text of [label, placeholder, description]) this.#plain('label', text, spoiler);
    this.#target('label', url, spoiler);
    const media = file ?? component.media;
    if (media) {
      const name = component.name ?? nameIn(media.url);
      const kind = kindOf(name, media.content_type);
      const uploaded = Boolean(file || media.attachment_id) || media.url.startsWith('attachment:');
      // Galleries and thumbnails show nothing but pictures and videos.
      const shown = kind === 'other' && !file ? 'image' : kind;
      this.#add({ kind: shown, name, url: media.url, uploaded, spoiler });
    }
    const children = component.components ?? component.options ?? component.items ?? [];
    for (const child of children) this.#component(child, spoiler);
    if (accessory) this.#component(accessory, spoiler);
  }

  #add(media: Media): void {
    this.media.push(media);
    if (media.uploaded) this.#plain('file', media.name, media.spoiler);
  }

  #markup(role: Piece['role'], source: string | null | undefined, spoiler: boolean): Run[] {
    if (!source) return [];
    const runs = markupRuns(source, spoiler, this.#nameOf);
    this.pieces.push({ role, source, runs });
    return runs;
  }

  #plain(role: Piece['role'], source: string | null | undefined, spoiler: boolean): void {
    if (source) this.pieces.push({ role, source, runs: plainRuns(source, spoiler) });
  }

  #target(role: Piece['role'], to: string | undefined, spoiler: boolean): void {
    if (to)
      this.pieces.push({ role, source: to, runs: [{ kind: 'target', text: '', to, spoiler }] });
  }
}
