import type { InternalRequest } from 'discord.js';
import type { Clock } from '../../time/clock.js';
import { SECOND } from '../../time/duration.js';

/** How long after a request its event is taken for the bot's own doing. */
const ECHO = 30 * SECOND;

interface Body {
  readonly user_ids?: readonly string[];
  readonly messages?: readonly string[];
  readonly roles?: readonly string[];
  readonly channel_id?: string | null;
  readonly nick?: string | null;
}

/** Discord's events do not say who caused them. This tells those that answer the bot's requests. */
export class OwnDeeds {
  /** Oldest first, each with the time until which its event is expected. */
  readonly #expected = new Map<string, number>();

  constructor(private readonly clock: Clock) {}

  /** Returns a function that takes it back, for a request that fails. */
  expect(request: InternalRequest): () => void {
    const now = this.clock.now();
    for (const [deed, until] of this.#expected) {
      if (until > now) break;
      this.#expected.delete(deed);
    }
    const deeds = deedsOf(request);
    for (const deed of deeds) this.#expected.set(deed, now + ECHO);
    return () => {
      for (const deed of deeds) this.#expected.delete(deed);
    };
  }

  /** Whether the bot has just done this. It says so once. */
  take(deed: string): boolean {
    const until = this.#expected.get(deed) ?? 0;
    this.#expected.delete(deed);
    return until > this.clock.now();
  }
}

/** Giving a member exactly these roles. */
export function rolesDeed(guildId: string, userId: string, roles: readonly string[]): string {
  return `roles ${guildId} ${userId} ${roles.filter((id) => id !== guildId).sort()}`;
}

function deedsOf({ fullRoute, method, body }: InternalRequest): string[] {
  const [, area, id = '', part, target = '', detail, ...rest] = fullRoute.split('/');
  const sent = (body ?? {}) as Body;
  const removal = (userId: string) => [`leave ${id} ${userId}`, `voice ${id} ${userId}`];
  switch ([method, area, part, detail].filter(Boolean).join(' ')) {
    case 'DELETE guilds members':
    case 'PUT guilds bans':
      return removal(target);
    case 'POST guilds bulk-ban':
      return sent.user_ids?.flatMap(removal) ?? [];
    case 'PATCH guilds members':
      return editsOf(id, target, sent);
    case 'PUT guilds members roles':
    case 'DELETE guilds members roles':
      return [`role ${id} ${target} ${rest[0]}`];
    case 'DELETE channels messages':
      return [`delete ${id} ${target}`];
    case 'POST channels messages':
      return sent.messages?.map((message) => `delete ${id} ${message}`) ?? [];
    case 'DELETE channels messages reactions':
      return [`unreact ${target} ${rest[1]}`];
    default:
      return [];
  }
}

function editsOf(guildId: string, userId: string, { channel_id, nick, roles }: Body): string[] {
  const deeds: string[] = [];
  if (channel_id !== undefined) deeds.push(`voice ${guildId} ${userId}`);
  if (nick !== undefined) deeds.push(`nick ${guildId} ${userId} ${nick ?? ''}`);
  if (roles) deeds.push(rolesDeed(guildId, userId, roles));
  return deeds;
}
