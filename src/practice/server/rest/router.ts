import type { Routes } from './call.js';
import { refuse } from './refusal.js';
import { applicationRoutes } from './routes/application.js';
import { auditLogRoutes } from './routes/audit-log.js';
import { banRoutes } from './routes/bans.js';
import { channelRoutes } from './routes/channels.js';
import { commandRoutes } from './routes/commands.js';
import { guildRoutes } from './routes/guilds.js';
import { interactionRoutes } from './routes/interactions.js';
import { inviteRoutes } from './routes/invites.js';
import { memberRoutes } from './routes/members.js';
import { messageRoutes } from './routes/messages.js';
import { reactionRoutes } from './routes/reactions.js';
import { roleRoutes } from './routes/roles.js';
import { threadRoutes } from './routes/threads.js';
import { webhookRoutes } from './routes/webhooks.js';

const ROUTES: Routes = {
  ...messageRoutes,
  ...interactionRoutes,
  ...memberRoutes,
  ...banRoutes,
  ...auditLogRoutes,
  ...webhookRoutes,
  ...channelRoutes,
  ...threadRoutes,
  ...reactionRoutes,
  ...guildRoutes,
  ...roleRoutes,
  ...inviteRoutes,
  ...commandRoutes,
  ...applicationRoutes,
};

/** A request, as a route of one's own sees it. */
interface RouteRequest {
  /** What stood in place of each `:name` in the route. */
  params: Record<string, string>;
  query: Record<string, string>;
  body: unknown;
  /** What the audit log would show. */
  reason: string | undefined;
  /** Answers with one of Discord's error codes. */
  refuse(code: number): never;
}

/** Handlers by `METHOD /path/:name`. Each returns the response's body, or nothing for a 204. */
export type OwnRoutes = Record<string, (request: RouteRequest) => unknown>;

export interface Match {
  route: string;
  handle: Routes[string];
  params: Record<string, string>;
}

export class Router {
  readonly #patterns: (Omit<Match, 'params'> & { parts: string[] })[];

  constructor(own: OwnRoutes = {}) {
    // Those with fewer placeholders first, so that `members/search` beats `members/:user`.
    // Of two alike, one's own comes first.
    this.#patterns = [...Object.entries(own).map(adopted), ...Object.entries(ROUTES)]
      .map(([route, handle]) => ({ route, handle, parts: route.split('/') }))
      .sort((a, b) => a.route.split(':').length - b.route.split(':').length);
  }

  get names(): string[] {
    return this.#patterns.map(({ route }) => route);
  }

  find(method: string, path: string): Match | undefined {
    const given = `${method} ${path}`.split('/');
    const found = this.#patterns.find(
      ({ parts }) =>
        parts.length === given.length &&
        parts.every((part, i) => part === given[i] || part.startsWith(':')),
    );
    if (!found) return undefined;
    const params: Record<string, string> = {};
    found.parts.forEach((part, i) => {
      if (part.startsWith(':')) params[part.slice(1)] = given[i] ?? '';
    });
    return { route: found.route, handle: found.handle, params };
  }
}

function adopted([route, own]: [string, OwnRoutes[string]]): [string, Routes[string]] {
  if (!/^(GET|POST|PUT|PATCH|DELETE) \/\S+$/.test(route)) {
    throw new Error(`"${route}" is not a route such as GET /guilds/:guild/stickers.`);
  }
  const handle: Routes[string] = ({ params, sent: { query, body, reason } }) => {
    const answer = own({ params, query, body, reason, refuse });
    if (answer instanceof Promise) {
      throw new Error(`The handler of ${route} must not be async. To delay it, use faults.hold.`);
    }
    return answer;
  };
  return [route, handle];
}
