import type { Guild, Message } from 'discord.js';
import { OfferRunner } from '../automation/offers/offer-runner.js';
import { CastRate } from '../bot/permit/cast-rate.js';
import { StickyRoles } from '../discord/audit/sticky-roles.js';
import { Inbox } from '../discord/receive/inbox.js';
import { Interactions } from '../discord/receive/interactions.js';
import { OfferCommands } from '../discord/receive/offer-commands.js';
import { feedTimedTargets } from '../discord/receive/target-news.js';
import type { Parts } from './parts.js';

/** Sends Discord's events, and the news of other processes, to the parts that deal with them. */
export function listen(parts: Parts, castsPerMinute: number): void {
  const { surroundings, services, casts, wards, jobRunner, unfinished, registry, track } = parts;
  const { client, clock } = surroundings;
  const reception = {
    surroundings,
    services,
    casts,
    castRate: new CastRate(clock, castsPerMinute),
    offers: new OfferRunner(parts),
    offerCommands: new OfferCommands(client, services),
  };
  const inbox = new Inbox(reception);
  const interactions = new Interactions(reception);

  const forSpells = (hear: (message: Message) => Promise<void> | undefined) =>
    surroundings.memory.onlyFor(inbox.mayBeSpell, (message) => track(hear(message)));
  client.prependListener(
    'messageCreate',
    forSpells((message) => inbox.hideSecret(message)),
  );
  client.prependListener('messageUpdate', (_, message) => track(inbox.hideSecret(message)));
  client.on(
    'messageCreate',
    forSpells((message) => inbox.receive(message)),
  );
  client.on('messageUpdate', (_, message) => track(inbox.receiveEdit(message)));
  client.on('interactionCreate', (interaction) => track(interactions.receive(interaction)));

  parts.auditLogs.listen();
  parts.messageCounter.listen();
  new StickyRoles(services, surroundings, parts.auditLogs, track).listen();
  parts.departures.listen();
  feedTimedTargets(client, parts.timedTargets);
  client.once('clientReady', () => track(parts.timedTargets.catchUp()));

  client.once('clientReady', ({ guilds }) => {
    for (const id of guilds.cache.keys()) track(reception.offerCommands.update(id));
  });

  const recheck = ({ id }: Guild) => {
    services.settings.forget();
    wards.forget(id);
  };
  client.on(
    'guildMemberRemove',
    ({ guild, id }) => id !== client.user?.id && wards.review(guild.id, id),
  );
  client.on('guildMemberUpdate', (old, { guild, id, roles }) => {
    const hasLost = old.partial || old.roles.cache.some((role) => !roles.cache.has(role.id));
    if (hasLost) wards.review(guild.id, id);
  });
  client.on('roleUpdate', (old, { guild, permissions }) => {
    if (!permissions.has(old.permissions, false)) wards.review(guild.id);
  });
  client.on('roleDelete', ({ guild }) => {
    recheck(guild);
    wards.review(guild.id);
  });
  client.on('channelDelete', (channel) => 'guild' in channel && recheck(channel.guild));
  client.on('threadDelete', ({ guild }) => recheck(guild));

  const welcome = (guild: Guild) => {
    if (!client.isReady()) return;
    recheck(guild);
    jobRunner.wake(guild.id);
    track(parts.timedTargets.catchUp(guild.id));
    unfinished.soon();
  };
  client.on('guildAvailable', welcome);
  client.on('guildCreate', welcome);

  services.store.onBroadcast((message) => {
    const [topic, first = '', second = ''] = message.split(' ');
    if (topic === 'jobs') track(jobRunner.load(first));
    if (topic === 'reloaded' && client.isReady() && !casts.closed) {
      unfinished.now();
      track(jobRunner.load());
    }
    if (topic === 'leaving') unfinished.soon();
    if (topic === 'tome') track(registry[first as 'load' | 'unload' | 'reload'](second));
  });
}
