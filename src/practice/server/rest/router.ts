import type { Routes } from './call.js';
import { applicationRoutes } from './routes/application.js';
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

const ROUTES: Routes = {
  ...messageRoutes,
  ...interactionRoutes,
  ...memberRoutes,
  ...banRoutes,
  ...channelRoutes,
  ...threadRoutes,
  ...reactionRoutes,
  ...guildRoutes,
  ...roleRoutes,
  ...inviteRoutes,
  ...commandRoutes,
  ...applicationRoutes,
};

/** Those with fewer placeholders first, so that `members/search` beats `members/:user`. */
const PATTERNS = Object.entries(ROUTES)
  .map(([route, handle]) => ({ route, handle, parts: route.split('/') }))
  .sort((a, b) => a.route.split(':').length - b.route.split(':').length);

export const ROUTE_NAMES = Object.keys(ROUTES);

export interface Match {
  route: string;
  handle: Routes[string];
  params: Record<string, string>;
}

export function findRoute(method: string, path: string): Match | undefined {
  const given = `${method} ${path}`.split('/');
  const found = PATTERNS.find(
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
