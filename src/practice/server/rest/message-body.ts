import { type APIEmbed, MessageFlags } from 'discord-api-types/v10';
import { z } from 'zod';
import { FILE_SIZE_LIMIT } from '../model/interaction.js';
import type { Message, MessageChanges, Row } from '../model/message.js';
import { type Call, snowflake } from './call.js';
import { rows, text } from './components.js';
import { refuse } from './refusal.js';

const picture = z.looseObject({ url: text(2048).regex(/^(https?|attachment):\/\//) }).nullish();

const embed = z.looseObject({
  url: text(2048)
    .regex(/^https?:\/\//)
    .nullish(),
  color: z.int().min(0).max(0xffffff).nullish(),
  image: picture,
  thumbnail: picture,
  title: text(256).nullish(),
  description: text(4096).nullish(),
  fields: z
    .array(z.looseObject({ name: text(256), value: text(1024) }))
    .max(25)
    .nullish(),
  footer: z.looseObject({ text: text(2048) }).nullish(),
  author: z.looseObject({ name: text(256) }).nullish(),
});

type Embed = z.infer<typeof embed>;

const isEmpty = ({ title, description, fields, footer, author, image, thumbnail }: Embed) =>
  !(title || description || fields?.length || footer || author || image || thumbnail);

const embedLength = ({ title, description, fields, footer, author }: Embed) =>
  [title, description, footer?.text, author?.name]
    .concat((fields ?? []).map(({ name, value }) => name + value))
    .join('').length;

const allowedMentions = z
  .object({
    parse: z.array(z.enum(['users', 'roles', 'everyone'])).optional(),
    users: z.array(snowflake).max(100).optional(),
    roles: z.array(snowflake).max(100).optional(),
    replied_user: z.boolean().optional(),
  })
  .refine(
    (given) => !given.parse?.some((kind) => kind !== 'everyone' && given[kind]?.length),
    'A kind in parse excludes a list of that kind',
  );

export const messageBody = z.object({
  content: text(2000).nullish(),
  embeds: z
    .array(embed.refine((one) => !isEmpty(one), 'An embed must show something'))
    .max(10)
    .refine(
      (embeds) => embeds.reduce((sum, one) => sum + embedLength(one), 0) <= 6000,
      'Embeds hold at most 6000 characters together',
    )
    .nullish(),
  components: rows.nullish(),
  attachments: z.array(z.object({ id: z.coerce.string() })).nullish(),
  allowed_mentions: allowedMentions.nullish(),
  flags: z
    .int()
    .refine(
      (flags) => (flags & MessageFlags.IsComponentsV2) === 0,
      'The practice server has only classic components',
    )
    .nullish(),
});

export type MessageBody = z.infer<typeof messageBody>;

/** What a body makes of a new message, or of `edited`. Null clears a field; absence keeps it. */
export function changesFrom(call: Call, body: MessageBody, edited?: Message): MessageChanges {
  const kept = (edited?.files ?? []).filter(
    (file) => body.attachments === undefined || body.attachments?.some(({ id }) => id === file.id),
  );
  const files = [...kept, ...call.uploads.map((file) => ({ ...file, id: call.world.newId() }))];
  if (files.length > 10) refuse(50035);
  if (files.some((file) => file.data.length > FILE_SIZE_LIMIT)) refuse(40005);
  const changes = {
    content: body.content === null ? '' : body.content?.trim(),
    embeds: body.embeds === null ? [] : (body.embeds as APIEmbed[] | undefined),
    components: body.components === null ? [] : (body.components as Row[] | undefined),
    files,
    flags: body.flags ?? undefined,
    allowedMentions: body.allowed_mentions,
  };
  const parts = (['content', 'embeds', 'components', 'files'] as const).map(
    (part) => changes[part] ?? edited?.[part],
  );
  return parts.some((part) => part?.length) ? changes : refuse(50006);
}
