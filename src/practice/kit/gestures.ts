import { ApplicationCommandType, ComponentType, InteractionType } from 'discord-api-types/v10';
import type { Channel } from '../server/model/channel.js';
import type { Form, Gesture, Interaction } from '../server/model/interaction.js';
import { Message } from '../server/model/message.js';
import { messagePayload } from '../server/model/message-payload.js';
import type { User } from '../server/model/user.js';
import type { MenuControl } from './controls.js';

// Each of these allows only what Discord's own client would send.

/** `values` are those of the options, or the ids of the roles, channels or members. */
export function menuGesture({ part, message }: MenuControl, values: readonly string[]): Gesture {
  const { type, custom_id, min_values = 1, max_values = 1 } = part;
  if (values.length < min_values || values.length > max_values) {
    throw new Error(`This menu takes from ${min_values} to ${max_values}, not ${values.length}.`);
  }
  const resolved: Resolved = {};
  for (const value of values) {
    if (!resolve(part, message.channel, value, resolved))
      throw new Error(`This menu does not offer ${value}.`);
  }
  const data = { component_type: type, custom_id, values };
  return {
    type: InteractionType.MessageComponent,
    message,
    data: type === ComponentType.StringSelect ? data : { ...data, resolved },
  };
}

type Resolved = Partial<Record<'users' | 'members' | 'roles' | 'channels', Record<string, object>>>;

/** Says whether the menu offers the value, and adds what Discord tells of it to `into`. */
function resolve(part: MenuControl['part'], here: Channel, id: string, into: Resolved): boolean {
  if (part.type === ComponentType.StringSelect)
    return part.options.some(({ value }) => value === id);
  if (part.type === ComponentType.ChannelSelect) {
    const channel = here.guild?.channelsAndThreads.find((one) => one.id === id);
    if (!channel || part.channel_types?.includes(channel.type) === false) return false;
    into.channels = { ...into.channels, [id]: channel.payload() };
    return true;
  }
  const role = part.type !== ComponentType.UserSelect && here.guild?.roles.get(id);
  const member = part.type !== ComponentType.RoleSelect && here.guild?.members.get(id);
  if (role) into.roles = { ...into.roles, [id]: role.payload() };
  if (member) resolveUser(member.user, here, into);
  return Boolean(role || member);
}

function resolveUser(user: User, here: Channel, into: Resolved): Resolved {
  const member = here.guild?.members.get(user.id);
  into.users = { ...into.users, [user.id]: user.payload() };
  if (member) {
    const permissions = String(here.permissionsOf(user));
    into.members = { ...into.members, [user.id]: { ...member.payloadWithoutUser(), permissions } };
  }
  return into;
}

/** Submits the form that `opener` was answered with. `given` has texts by label or by id. */
export function formGesture(opener: Interaction, given: Readonly<Record<string, string>>): Gesture {
  const { id, title, fields } = opener.form as Form;
  const stray = Object.keys(given).find(
    (key) => !fields.some((it) => [it.label, it.id].includes(key)),
  );
  if (stray !== undefined) {
    const labels = fields.map(({ label }) => label).join(', ');
    throw new Error(`"${title}" has no field "${stray}" (there are: ${labels}).`);
  }
  const components = fields.map((field) => {
    const { label, required, shortest, longest } = field;
    const value = given[label] ?? given[field.id] ?? field.value ?? '';
    if (value === '' && required) throw new Error(`"${label}" must be filled in.`);
    if (value !== '' && (value.length < shortest || value.length > longest))
      throw new Error(`"${label}" takes from ${shortest} to ${longest} characters.`);
    const input = { type: ComponentType.TextInput, custom_id: field.id, value };
    return field.inRow
      ? { type: ComponentType.ActionRow, components: [input] }
      : { type: ComponentType.Label, component: input };
  });
  const { message } = opener.gesture;
  return { type: InteractionType.ModalSubmit, message, data: { custom_id: id, components } };
}

/** The commands that a right click on a message, or on a user, offers in this channel. */
function appsFor({ world, guild }: Channel, target: Message | User) {
  const type =
    target instanceof Message ? ApplicationCommandType.Message : ApplicationCommandType.User;
  return [...(guild?.commands ?? []), ...world.commands].filter((it) => it.type === type);
}

export function appGesture(here: Channel, target: Message | User, name: string): Gesture {
  const offered = appsFor(here, target);
  const command = offered.find((one) => one.name === name);
  if (!command) {
    const names = offered.map((one) => one.name).join(', ') || 'none';
    throw new Error(`A right click there offers no "${name}" (there are: ${names}).`);
  }
  const resolved =
    target instanceof Message
      ? { messages: { [target.id]: messagePayload(target, true) } }
      : resolveUser(target, here, {});
  const { id, type, guild_id } = command;
  return {
    type: InteractionType.ApplicationCommand,
    data: { id, name, type, guild_id, target_id: target.id, resolved },
  };
}
