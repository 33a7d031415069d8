import type { Guild } from 'discord.js';
import type { Actor } from '../../bot/model/server-view.js';
import type { Intent } from '../../spell/words/context.js';
import type { Surroundings } from '../client/surroundings.js';

/** Who is looking something up, and from where. */
export interface Viewpoint {
  readonly surroundings: Surroundings;
  readonly serverId: string | undefined;
  readonly guild: Guild;
  readonly channelId: string;
  readonly caster: Actor;
  readonly bot: Actor;
  hasIntent(intent: Intent): boolean;
}
