import type { APIApplicationCommand, APIMessage, ChannelType } from 'discord-api-types/v10';
import { z } from 'zod';
import { FILE_SIZE_LIMIT, type Form } from '../server/model/interaction.js';
import type { Notice } from '../session.js';

// What the page and the process say to each other. The page imports only the types.

const LONGEST_MESSAGE = 4000;
const MOST_FILES = 10;

const id = z.string().regex(/^\d{1,20}$/);
const text = z
  .string()
  .max(LONGEST_MESSAGE, `A message has at most ${LONGEST_MESSAGE} characters.`);
const values = z.array(z.string().max(100)).max(25);
const files = z
  .array(z.object({ name: z.string().min(1).max(255), base64: z.base64() }))
  .max(MOST_FILES, `A message has at most ${MOST_FILES} files.`);

/** Files travel in base64, which makes them a third longer. */
export const LARGEST_REQUEST = 1.5 * FILE_SIZE_LIMIT;

export const requestSchema = z.discriminatedUnion('do', [
  z.object({ do: z.literal('look'), as: id.optional(), in: id.optional() }),
  z.object({ do: z.literal('say'), text, replyTo: id.optional(), files }),
  z.object({ do: z.literal('advise'), text, caret: z.int().min(0), replyTo: id.optional() }),
  z.object({ do: z.literal('edit'), message: id, text: text.min(1) }),
  z.object({ do: z.literal('delete'), message: id }),
  z.object({ do: z.literal('dismiss'), message: id }),
  z.object({ do: z.literal('react'), message: id, emoji: z.string().min(1).max(64) }),
  z.object({ do: z.literal('use'), message: id, customId: z.string(), values: values.optional() }),
  z.object({ do: z.literal('app'), name: z.string(), target: id }),
  z.object({ do: z.literal('submit'), answers: z.record(z.string(), text) }),
  z.object({ do: z.literal('close-form') }),
  z.object({ do: z.literal('play'), scenario: z.string() }),
  z.object({ do: z.literal('wait'), span: z.string().max(40) }),
]);

export type Request = z.infer<typeof requestSchema>;
export type RequestTo<Verb extends Request['do']> = Extract<Request, { do: Verb }>;

/** A request is sent with a `ticket`, which its reply repeats. */
export interface Reply {
  ticket: number;
  error?: string;
  note?: string;
  advice?: Advice;
}

export type Frame = Reply | { view: View } | { notice: Notice };

/** All that one member sees from one channel. It is sent again whenever it changes. */
export interface View {
  server: { id: string; name: string };
  me: string;
  here: string;
  bot: string;
  prefix: string;
  /** How many seconds the practice server's clock is ahead of the real one. */
  ahead: number;
  /** How the addresses of attachments begin in Discord's payloads. */
  filesOrigin: string;
  users: UserView[];
  /** The highest first. */
  roles: RoleView[];
  channels: ChannelView[];
  messages: MessageView[];
  /** Why `me` cannot write here. */
  silenced: string | undefined;
  commands: APIApplicationCommand[];
  form: Form | undefined;
  scenarios: { name: string; title: string; does: string }[];
}

export interface UserView {
  id: string;
  username: string;
  /** As this server shows it. */
  name: string;
  hasAvatar: boolean;
  bot: boolean;
  present: boolean;
  timedOut: boolean;
  roles: string[];
  voice: string | undefined;
}

export interface RoleView {
  id: string;
  name: string;
  color: number;
  hoist: boolean;
}

export interface ChannelView {
  id: string;
  name: string;
  kind: 'text' | 'announcement' | 'voice' | 'category' | 'forum' | 'thread' | 'direct';
  type: ChannelType;
  parent: string | undefined;
  topic: string | undefined;
  archived: boolean;
  lastMessage: string | undefined;
}

export interface MessageView {
  payload: APIMessage;
  /** The slash or right-click command that it answers. */
  command: string | undefined;
  /** The emoji with which `me` has reacted. */
  reacted: string[];
  mayDelete: boolean;
}

/** Offsets are into the text as it was typed. */
export interface Advice {
  /** A choice replaces the text from here to the caret. */
  from: number;
  choices: readonly { token: string; description?: string | undefined }[];
  mistake?: { start: number; end: number; text: string };
}
