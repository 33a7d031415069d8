import {
  InteractionResponseType as Callback,
  InteractionType,
  MessageFlags,
  MessageType,
  type RESTPostAPIInteractionCallbackWithResponseResult,
} from 'discord-api-types/v10';
import { z } from 'zod';
import type { Gesture, Interaction } from '../../model/interaction.js';
import type { Message, MessageChanges } from '../../model/message.js';
import { messagePayload } from '../../model/message-payload.js';
import type { Call, Routes } from '../call.js';
import { formBody } from '../components.js';
import { changesFrom, type MessageBody, messageBody } from '../message-body.js';
import { refuse, refuseField } from '../refusal.js';

const FIRST_RESPONSE_DEADLINE = 3000;
const TOKEN_LIFE = 15 * 60_000;

const choice = z.object({
  name: z.string().min(1).max(100),
  value: z.union([z.string().max(100), z.number()]),
});
const callbackBody = z.discriminatedUnion('type', [
  z.object({ type: z.literal(Callback.ChannelMessageWithSource), data: messageBody }),
  z.object({
    type: z.literal(Callback.DeferredChannelMessageWithSource),
    data: z.object({ flags: z.literal([0, MessageFlags.Ephemeral]).nullish() }).optional(),
  }),
  z.object({ type: z.literal(Callback.DeferredMessageUpdate) }),
  z.object({ type: z.literal(Callback.Modal), data: formBody }),
  z.object({ type: z.literal(Callback.UpdateMessage), data: messageBody }),
  z.object({
    type: z.literal(Callback.ApplicationCommandAutocompleteResult),
    data: z.object({ choices: z.array(choice).max(25) }),
  }),
]);
const callbackQuery = z.object({ with_response: z.stringbool().default(false) });

function messageTypeOf({ type, data }: Gesture): MessageType {
  if (type !== InteractionType.ApplicationCommand) return MessageType.Default;
  return 'target_id' in data ? MessageType.ContextMenuCommand : MessageType.ChatInputCommand;
}

function post(interaction: Interaction, changes: MessageChanges): Message {
  const { channel, gesture } = interaction;
  const type = messageTypeOf(gesture);
  return channel.post(channel.world.bot, { ...changes, type, webhook: true, interaction });
}

function edit(call: Call, message: Message, body: MessageBody): Message {
  if (message.deleted) refuse(10008);
  message.edit(changesFrom(call, body, message));
  return message;
}

/** Returns the message that `@original` means from now on. */
function respond(call: Call, interaction: Interaction, body: z.infer<typeof callbackBody>) {
  const { type, message } = interaction.gesture;
  const completes = type === InteractionType.ApplicationCommandAutocomplete;
  const misfit = () => refuseField('type', 'This response does not fit the interaction');
  if (completes !== (body.type === Callback.ApplicationCommandAutocompleteResult)) misfit();
  switch (body.type) {
    case Callback.ChannelMessageWithSource:
      return post(interaction, changesFrom(call, body.data));
    case Callback.DeferredChannelMessageWithSource:
      return post(interaction, { flags: (body.data?.flags ?? 0) | MessageFlags.Loading });
    case Callback.DeferredMessageUpdate:
      return message ?? misfit();
    case Callback.UpdateMessage:
      return edit(call, message ?? misfit(), body.data);
    case Callback.Modal:
      if (type === InteractionType.ModalSubmit) misfit();
      interaction.form = body.data;
      return undefined;
    case Callback.ApplicationCommandAutocompleteResult:
      interaction.choices = body.data.choices;
      return undefined;
  }
}

function answered(call: Call): Interaction {
  const interaction = call.world.interactionsByToken.get(call.param('token'));
  if (!interaction?.acknowledged) refuse(10015);
  return interaction.age > TOKEN_LIFE ? refuse(50027) : interaction;
}

function webhookMessage(call: Call): Message {
  const { original, followUps } = answered(call);
  const id = call.param('message');
  const message = id === '@original' || id === original?.id ? original : followUps.get(id);
  return message && !message.deleted ? message : refuse(10008);
}

export const interactionRoutes: Routes = {
  'POST /interactions/:interaction/:token/callback': (
    call,
  ): RESTPostAPIInteractionCallbackWithResponseResult | undefined => {
    const interaction = call.world.interactionsByToken.get(call.param('token')) ?? refuse(10062);
    if (interaction.acknowledged) refuse(40060);
    if (interaction.age > FIRST_RESPONSE_DEADLINE) refuse(10062);
    const body = call.body(callbackBody);
    const original = respond(call, interaction, body);
    interaction.original = original;
    interaction.acknowledged = true;
    if (!call.query(callbackQuery).with_response) return undefined;
    return {
      interaction: {
        id: interaction.id,
        type: interaction.gesture.type,
        response_message_id: original?.id,
        response_message_ephemeral: original?.ephemeral,
      },
      resource: { type: body.type, message: original && messagePayload(original) },
    };
  },

  'POST /webhooks/:application/:token': (call) => {
    const interaction = answered(call);
    const { original } = interaction;
    const body = call.body(messageBody);
    // A follow-up straight after a deferral fills the placeholder.
    if (original && !original.deleted && original.flags & MessageFlags.Loading) {
      return messagePayload(edit(call, original, body));
    }
    const message = post(interaction, changesFrom(call, body));
    interaction.followUps.set(message.id, message);
    return messagePayload(message);
  },

  'GET /webhooks/:application/:token/messages/:message': (call) =>
    messagePayload(webhookMessage(call)),

  'PATCH /webhooks/:application/:token/messages/:message': (call) =>
    messagePayload(edit(call, webhookMessage(call), call.body(messageBody))),

  'DELETE /webhooks/:application/:token/messages/:message': (call) => webhookMessage(call).delete(),
};
