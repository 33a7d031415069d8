import type { Client } from 'discord.js';
import type { Clock } from '../../time/clock.js';
import type { MemberLists } from './members/member-lists.js';
import type { MessageMemory } from './messages/message-memory.js';
import type { Nonces } from './nonces.js';
import type { Transport } from './transport.js';

/** The client, and what is kept beside it for as long as the bot runs. */
export interface Surroundings {
  readonly client: Client;
  readonly clock: Clock;
  readonly memberLists: MemberLists;
  readonly memory: MessageMemory;
  readonly transport: Transport;
  readonly nonces: Nonces;
}
