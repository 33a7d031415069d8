import { z } from 'zod';
import type { GuildChannel } from '../../model/guild-channel.js';
import { Webhook } from '../../model/webhook.js';
import { type Call, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const MOST_IN_CHANNEL = 15;

const createBody = z.object({ name: z.string().min(1).max(80) });
const editBody = createBody.extend({ channel_id: snowflake }).partial();

const webhooksIn = (channel: GuildChannel) =>
  [...channel.guild.webhooks.values()].filter((webhook) => webhook.channel === channel);

function needPowerIn(channel: GuildChannel): void {
  if (channel.kind === 'category') refuse(50024);
  if (!channel.allows(channel.world.bot, 'ManageWebhooks')) refuse(50013);
}

function webhookOf(call: Call): Webhook {
  const id = call.param('webhook');
  const guild = call.world.guilds.all.find(({ webhooks }) => webhooks.has(id));
  const webhook = guild?.webhooks.get(id) ?? refuse(10015);
  needPowerIn(webhook.channel);
  return webhook;
}

export const webhookRoutes: Routes = {
  'GET /guilds/:guild/webhooks': (call) => {
    call.need('ManageWebhooks');
    return [...call.guild.webhooks.values()].map((webhook) => webhook.payload());
  },

  'GET /channels/:channel/webhooks': ({ guildChannel }) => {
    needPowerIn(guildChannel);
    return webhooksIn(guildChannel).map((webhook) => webhook.payload());
  },

  'POST /channels/:channel/webhooks': (call) => {
    const channel = call.guildChannel;
    needPowerIn(channel);
    const webhook = new Webhook(channel, call.body(createBody).name, call.world.bot);
    if (webhooksIn(channel).length >= MOST_IN_CHANNEL) refuse(30007);
    return channel.guild.auditLog.created(webhook.publish(), call.blame).payload();
  },

  'GET /webhooks/:webhook': (call) => webhookOf(call).payload(),

  'PATCH /webhooks/:webhook': (call) => {
    const webhook = webhookOf(call);
    const { guild } = webhook.channel;
    const { name = webhook.name, channel_id = webhook.channel.id } = call.body(editBody);
    const channel = guild.channels.get(channel_id) ?? refuse(10003);
    needPowerIn(channel);
    guild.auditLog.edit(webhook, call.blame, () => webhook.edit({ name, channel }));
    return webhook.payload();
  },

  'DELETE /webhooks/:webhook': (call) => {
    const webhook = webhookOf(call);
    webhook.channel.guild.auditLog.destroy(webhook, call.blame);
  },
};
