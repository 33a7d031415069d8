import { ButtonStyle, ComponentType, TextInputStyle } from 'discord-api-types/v10';
import { z } from 'zod';

export const text = (most: number) => z.string().max(most);
const filled = (most: number) => text(most).min(1);

export function distinct(values: readonly string[]): boolean {
  return new Set(values).size === values.length;
}

const button = z
  .looseObject({
    type: z.literal(ComponentType.Button),
    style: z.int().min(1).max(6),
    label: filled(80).optional(),
    emoji: z.looseObject({}).optional(),
    custom_id: filled(100).optional(),
    url: filled(512)
      .regex(/^(https?|discord):\/\//)
      .optional(),
  })
  .refine(
    ({ style, url, custom_id }) =>
      style === ButtonStyle.Link ? url && !custom_id : custom_id && !url,
    'A link button has a url, and any other a custom_id',
  )
  .refine(({ label, emoji }) => label ?? emoji, 'A button needs a label or an emoji');

const menu = z.looseObject({
  custom_id: filled(100),
  placeholder: text(150).optional(),
  min_values: z.int().min(0).max(25).optional(),
  max_values: z.int().min(1).max(25).optional(),
});

const textMenu = menu
  .extend({
    type: z.literal(ComponentType.StringSelect),
    options: z
      .array(
        z.looseObject({ label: filled(100), value: filled(100), description: text(100).nullish() }),
      )
      .min(1)
      .max(25)
      .refine((options) => distinct(options.map(({ value }) => value)), 'Values must differ'),
  })
  .refine(
    ({ options, max_values = 1 }) => max_values <= options.length,
    'More values are allowed than there are options',
  );

/** Discord fills these menus itself. */
const picker = menu.extend({
  type: z.literal([
    ComponentType.UserSelect,
    ComponentType.RoleSelect,
    ComponentType.MentionableSelect,
    ComponentType.ChannelSelect,
  ]),
});

const row = z.object({
  type: z.literal(ComponentType.ActionRow),
  components: z
    .array(z.discriminatedUnion('type', [button, textMenu, picker]))
    .min(1)
    .max(5)
    .refine(
      (parts) => parts.length === 1 || parts.every(({ type }) => type === ComponentType.Button),
      'A menu fills its row',
    ),
});

export const rows = z
  .array(row)
  .max(5)
  .refine(
    (all) => distinct(all.flatMap((one) => one.components.flatMap((it) => it.custom_id ?? []))),
    'Each custom_id must be unique',
  );

const textInput = z.object({
  type: z.literal(ComponentType.TextInput),
  custom_id: filled(100),
  style: z.literal([TextInputStyle.Short, TextInputStyle.Paragraph]),
  required: z.boolean().default(true),
  min_length: z.int().min(0).max(4000).default(0),
  max_length: z.int().min(1).max(4000).default(4000),
  value: text(4000).optional(),
  placeholder: text(100).optional(),
});

/** An input stands in a label, or in the older way in a row, with a label of its own. */
const formField = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal(ComponentType.Label), label: filled(45), component: textInput }),
    z.object({
      type: z.literal(ComponentType.ActionRow),
      components: z.tuple([textInput.extend({ label: filled(45) })]),
    }),
  ])
  .transform((part) => {
    const input =
      'component' in part ? { ...part.component, label: part.label } : part.components[0];
    return {
      id: input.custom_id,
      label: input.label,
      long: input.style === TextInputStyle.Paragraph,
      required: input.required,
      shortest: input.min_length,
      longest: input.max_length,
      value: input.value,
      placeholder: input.placeholder,
      inRow: part.type === ComponentType.ActionRow,
    };
  });

export const formBody = z
  .object({
    custom_id: filled(100),
    title: filled(45),
    components: z
      .array(formField)
      .min(1)
      .max(5)
      .refine((fields) => distinct(fields.map(({ id }) => id)), 'Each custom_id must be unique'),
  })
  .transform(({ custom_id, title, components }) => ({ id: custom_id, title, fields: components }));
