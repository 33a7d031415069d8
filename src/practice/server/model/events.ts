import type { GatewayDispatchPayload } from 'discord-api-types/v10';
import type { Channel } from './channel.js';
import type { Guild } from './guild.js';

export type EventData = { [P in GatewayDispatchPayload as `${P['t']}`]: P['d'] };
export type EventName = keyof EventData;

/** Where something happened, which decides the connections that hear of it. */
export interface Origin {
  guild: Guild | undefined;
  /** Given when only a bot that sees this channel is told. */
  channel?: Channel;
  /** The bot wrote the message, or is the member, that the event is about. */
  own?: boolean;
}

export interface GatewayEvent<Name extends EventName = EventName> extends Origin {
  name: Name;
  /** Built only when a connection listens, which keeps arranging a large server cheap. */
  data(withContent: boolean): EventData[Name];
}
