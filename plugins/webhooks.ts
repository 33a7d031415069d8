import { escapeText, holds, Refusal, timestamp, tome } from 'arcana-bot';
import { Routes, Webhook } from 'discord.js';
import { oldestFirst } from './lib/channels.js';

export default tome('webhooks', { description: 'Webhooks, which post without a member' }, (t) => {
  // A webhook's address is its password, so no field holds it.
  const webhooks = t.kind<Webhook>('webhooks', {
    id: ({ id }) => id,
    label: ({ name }) => name,
    channel: ({ channelId }) => channelId,
    line: ({ name, channelId, owner, createdTimestamp }) =>
      `${escapeText(name)} · <#${channelId}> · by ${escapeText(owner?.username ?? 'someone')} ${timestamp(createdTimestamp)}`,
    fields: {
      id: ({ id }) => id,
      channel: ({ channel }) => channel?.name,
      maker: ({ owner }) => owner?.username,
      created: ({ createdAt }) => createdAt,
    },
    is: (thing) => thing instanceof Webhook,
  });

  t.chapter({ kind: webhooks, permission: 'ManageWebhooks' }, (c) => {
    c.type('webhooks', {
      description: "The server's webhooks",
      examples: ['webhooks'],
      async get(call) {
        if (!holds(call, 'bot', 'ManageWebhooks'))
          throw new Refusal('I need Manage Webhooks in the whole server.');
        return [...(await call.guild.fetchWebhooks()).values()].sort(oldestFirst);
      },
    });
    c.filter('by', {
      description: 'Webhooks that this member made',
      examples: ['webhooks by:@x'],
      value: 'member',
      test: ({ owner }, { value }) => owner?.id === value.id,
    });
    c.filter('in', {
      description: 'Webhooks that post in this channel',
      examples: ['webhooks in:#general'],
      value: 'channel',
      test: ({ channelId }, { value }) => channelId === value.id,
    });
    c.filter('created', {
      description: 'Webhooks made within this long',
      examples: ['webhooks created:1h'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => createdTimestamp >= now - value,
    });
    c.action('delete', {
      description: 'Deletes webhooks, so that their addresses stop working',
      examples: ['webhooks by:@x created:1d delete'],
      done: 'Deleted',
      confirm: 'unnamed',
      // `webhook.delete` goes by its token, and so would leave the caster out of the audit log.
      apply: ({ id, client }, { auditReason: reason }) =>
        client.rest.delete(Routes.webhook(id), { reason }),
    });
  });
});
