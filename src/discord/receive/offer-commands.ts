import {
  type APIApplicationCommand,
  ApplicationCommandType,
  type Client,
  DiscordAPIError,
  RESTJSONErrorCodes,
  Routes,
} from 'discord.js';
import { allOffers, OFFERS } from '../../bot/model/offer.js';
import type { Services } from '../../bot/run/services.js';
import { StoredSetup } from '../../bot/settings/server-setup.js';

/** The right-click menus, by the kind of thing that they open on. */
export const MENUS: Record<string, ApplicationCommandType> = {
  messages: ApplicationCommandType.Message,
  members: ApplicationCommandType.User,
};
export const MOST_IN_MENU = 15;

/** The ids of the commands that have been registered, by `KIND NAME`. Any others are left alone. */
const REGISTERED = 'offer-commands';

/** Keeps each server's right-click commands in step with its offers. */
export class OfferCommands {
  constructor(
    private readonly client: Client,
    private readonly services: Services,
  ) {}

  isOurs(serverId: string, commandId: string): boolean {
    return [...this.#registered(serverId).values()].includes(commandId);
  }

  /** Returns a promise only if there is something to do. What fails is tried at the next call. */
  update(serverId: string): Promise<void> | undefined {
    const { store, locks } = this.services;
    const { size } = this.#registered(serverId);
    if (size + store.entries.section(serverId, OFFERS).size === 0) return undefined;
    return locks.hold([`${REGISTERED}:${serverId}`], () => this.#update(serverId));
  }

  async #update(serverId: string): Promise<void> {
    const { store, settings, isHouse } = this.services;
    const { rest, application } = this.client as Client<true>;
    const offers = allOffers(new StoredSetup(serverId, store.entries, settings, isHouse));
    const wanted = offers.flatMap(({ name, isApp, subjects }) =>
      subjects.filter((kind) => isApp && kind in MENUS).map((kind) => `${kind} ${name}`),
    );
    for (const [key, id] of [...this.#registered(serverId)]) {
      if (wanted.includes(key)) continue;
      const route = Routes.applicationGuildCommand(application.id, serverId, id);
      await rest.delete(route).catch(unlessGone);
      await store.entries.delete(serverId, REGISTERED, key);
    }
    for (const key of wanted.filter((it) => !this.#registered(serverId).has(it))) {
      const [kind = '', name] = key.split(' ');
      const route = Routes.applicationGuildCommands(application.id, serverId);
      const made = await rest.post(route, { body: { name, type: MENUS[kind] } });
      await store.entries.set(serverId, REGISTERED, key, (made as APIApplicationCommand).id);
    }
  }

  #registered(serverId: string): ReadonlyMap<string, string> {
    return this.services.store.entries.section(serverId, REGISTERED);
  }
}

function unlessGone(error: unknown): void {
  const isGone =
    error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownApplicationCommand;
  if (!isGone) throw error;
}
