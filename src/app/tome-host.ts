import { Guild } from 'discord.js';
import type { CastStarter } from '../automation/cast-starter.js';
import { Cast } from '../bot/run/cast.js';
import { TomeStorage } from '../bot/settings/tome-storage.js';
import type { Surroundings } from '../discord/client/surroundings.js';
import { feedWards } from '../discord/events/index.js';
import { checkOwnEvent } from '../spell/words/event.js';
import type { Tome } from '../spell/words/tome.js';

import type { TomeHost } from '../tomes/lifetime.js';

/** What the running bot does for its tomes' set-up, listeners and timers. */
export function tomeHost(
  { services, casts, links, track }: CastStarter,
  surroundings: Surroundings,
): TomeHost {
  const { client } = surroundings;
  feedWards({ ...surroundings, wards: services.events, track });
  const { store, settings, loggerOf, clock } = services;
  client.setMaxListeners(0);
  // Asked at each use, as a built-in tome is renamed when an owner's takes its name.
  const formOf = (tome: Tome) => services.vocabulary().formOf(tome);
  return {
    context: (tome) => ({
      client,
      logger: loggerOf(tome.name),
      now: () => clock.now(),
      fire(serverId, event, happening) {
        const { name } = formOf(tome);
        checkOwnEvent(services.vocabulary().events, name, event);
        if (!settings.isDisabled(serverId, name)) services.events.fire(serverId, event, happening);
      },
      storage: (guildId) => new TomeStorage(store.entries, guildId, formOf(tome).name),
      async settings(serverId) {
        const known = settings.known(serverId, formOf(tome));
        if (known) return known.values;
        const channelId = client.guilds.cache.get(serverId)?.channels.cache.firstKey() ?? '';
        const server = await links.open({ serverId, channelId, userId: client.user?.id ?? '' });
        const cast = new Cast({ text: '', sourceId: '', server }, services);
        return (await cast.parseSettings(formOf(tome))).values;
      },
    }),
    listen(tome, event, listener) {
      const hear = (...args: unknown[]) => {
        if (settings.isDisabled(serverOf(args), formOf(tome).name)) return;
        const work = listener(...args);
        if (work instanceof Promise) track(work);
      };
      client.on(event, hear);
      return () => client.off(event, hear);
    },
    drained: () => casts.drained(),
  };
}

function serverOf(args: readonly unknown[]): string | undefined {
  for (const arg of args) {
    if (arg instanceof Guild) return arg.id;
    const { guildId, guild, message } = (arg ?? {}) as {
      guildId?: string;
      guild?: Guild;
      message?: { guildId?: string };
    };
    const id = guildId ?? guild?.id ?? message?.guildId;
    if (id) return id;
  }
  return undefined;
}
