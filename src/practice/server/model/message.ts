import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  type APIEmbed,
  type APIMessageSnapshot,
  type APIMessageTopLevelComponent,
  type APIPoll,
  type APIStickerItem,
  MessageFlags,
  MessageType,
} from 'discord-api-types/v10';
import type { Channel } from './channel.js';
import type { Interaction } from './interaction.js';
import { type AllowedMentions, type Mentions, mentionsIn } from './mentions.js';
import { messageEventPayload, snapshotPayload } from './message-payload.js';
import { Reactions } from './reactions.js';
import type { User } from './user.js';

export interface Attachment {
  id: string;
  name: string;
  contentType: string;
  data: Buffer;
}

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

export interface MessageChanges {
  content?: string;
  embeds?: readonly APIEmbed[];
  components?: readonly Row[];
  layout?: readonly APIMessageTopLevelComponent[];
  files?: readonly Attachment[];
  flags?: number;
  allowedMentions?: AllowedMentions | null;
}

export interface Draft extends MessageChanges {
  id?: string;
  createdAt?: number;
  type?: MessageType;
  replyTo?: Message;
  nonce?: string | number;
  /** Sent through a webhook, as the answers to interactions are. */
  webhook?: boolean;
  interaction?: Interaction;
  invoker?: User;
  poll?: APIPoll;
  stickers?: readonly APIStickerItem[];
  forward?: Message;
}

const NONE: readonly never[] = [];
const WRITTEN_TYPES = [
  MessageType.Default,
  MessageType.Reply,
  MessageType.ChatInputCommand,
  MessageType.ContextMenuCommand,
];

export class Message {
  readonly id: string;
  readonly createdAt: number;
  readonly type: MessageType;
  readonly replyTo: Message | undefined;
  readonly nonce: string | number | undefined;
  readonly webhookId: string | undefined;
  /** The use of a command or a button that this answers. */
  readonly interaction: Interaction | undefined;
  /** Whose use of an app this answers. The app is the author. */
  readonly invoker: User | undefined;
  readonly pingsReply: boolean;
  readonly poll: APIPoll | undefined;
  readonly stickers: readonly APIStickerItem[];
  /** The copy is fixed when it is forwarded, whatever becomes of its source. */
  readonly forward: { source: Message; copy: APIMessageSnapshot } | undefined;
  content = '';
  embeds: readonly APIEmbed[] = NONE;
  components: readonly Row[] = NONE;
  /** Components of the second kind, which take the place of content, embeds and rows. */
  layout: readonly APIMessageTopLevelComponent[] = NONE;
  files: readonly Attachment[] = NONE;
  flags = 0;
  mentions: Mentions;
  editedAt: number | null = null;
  pinnedAt: number | null = null;
  deleted = false;
  #reactions: Reactions | undefined;

  constructor(
    readonly channel: Channel,
    readonly author: User,
    draft: Draft,
  ) {
    this.createdAt = draft.createdAt ?? channel.world.clock.now();
    this.id = draft.id ?? channel.world.ids.at(this.createdAt);
    this.type = draft.type ?? (draft.replyTo ? MessageType.Reply : MessageType.Default);
    this.replyTo = draft.replyTo;
    this.nonce = draft.nonce;
    this.interaction = draft.interaction;
    this.webhookId = draft.webhook ? author.id : undefined;
    this.invoker = draft.invoker ?? draft.interaction?.user;
    this.pingsReply = !draft.allowedMentions || draft.allowedMentions.replied_user === true;
    this.poll = draft.poll;
    this.stickers = draft.stickers ?? NONE;
    const source = draft.forward;
    this.forward = source && { source, copy: source.forward?.copy ?? snapshotPayload(source) };
    this.#apply(draft);
    this.mentions = mentionsIn(this, draft.allowedMentions);
  }

  get reactions(): Reactions {
    this.#reactions ??= new Reactions(this);
    return this.#reactions;
  }

  get hasReactions(): boolean {
    return this.#reactions !== undefined && this.#reactions.emojis.length > 0;
  }

  get pinned(): boolean {
    return this.pinnedAt !== null;
  }

  get ephemeral(): boolean {
    return (this.flags & MessageFlags.Ephemeral) !== 0;
  }

  get system(): boolean {
    return !WRITTEN_TYPES.includes(this.type);
  }

  get isBotSpeech(): boolean {
    return this.author === this.channel.world.bot && !this.system;
  }

  get link(): string {
    const { guild, id } = this.channel;
    return `https://discord.com/channels/${guild?.id ?? '@me'}/${id}/${this.id}`;
  }

  edit(changes: MessageChanges): void {
    const { world } = this.channel;
    const wasPlaceholder = (this.flags & MessageFlags.Loading) !== 0;
    // Whether a message is private is fixed when it is sent.
    const flags = (changes.flags ?? this.flags) & ~MessageFlags.Ephemeral & ~MessageFlags.Loading;
    this.#apply({ ...changes, flags: flags | (this.flags & MessageFlags.Ephemeral) });
    // An edit does not inherit the mentions that the original allowed.
    if (changes.content !== undefined) this.mentions = mentionsIn(this, changes.allowedMentions);
    if (!wasPlaceholder) this.editedAt = world.clock.now();
    this.announce('MESSAGE_UPDATE');
    if (this.isBotSpeech) world.emit('botWrote', this);
  }

  /** Discord adds the previews of links a moment later, by an update that is no edit. */
  unfurl(embeds: readonly APIEmbed[]): void {
    this.embeds = embeds;
    this.announce('MESSAGE_UPDATE');
  }

  setPinned(pinned: boolean): void {
    const { channel } = this;
    // Pins are paged by their time, so no two may share one.
    const newestPin = [...channel.pins].at(-1)?.pinnedAt ?? 0;
    this.pinnedAt = pinned ? Math.max(channel.world.clock.now(), newestPin + 1) : null;
    if (pinned) channel.pins.add(this);
    else channel.pins.delete(this);
    this.announce('MESSAGE_UPDATE');
  }

  delete(): void {
    this.channel.deleteMessages([this]);
  }

  announce(name: 'MESSAGE_CREATE' | 'MESSAGE_UPDATE'): void {
    if (this.ephemeral) return;
    const { channel } = this;
    const origin = { guild: channel.guild, channel, own: this.author === channel.world.bot };
    channel.world.dispatch(name, origin, (withContent) => messageEventPayload(this, withContent));
  }

  #apply(changes: MessageChanges): void {
    this.content = changes.content ?? this.content;
    this.embeds = changes.embeds ?? this.embeds;
    this.components = changes.components ?? this.components;
    this.layout = changes.layout ?? this.layout;
    this.files = changes.files ?? this.files;
    this.flags = changes.flags ?? this.flags;
    if (this.flags & MessageFlags.SuppressEmbeds) this.embeds = NONE;
    if (this.layout.length > 0) this.flags |= MessageFlags.IsComponentsV2;
    if (this.forward) this.flags |= MessageFlags.HasSnapshot;
    for (const file of this.files) this.channel.world.files.set(file.id, file);
  }
}
