import {
  type APIGuildMember,
  type APIRole,
  PermissionsBitField,
  type REST,
  type RESTAPIPartialCurrentUserGuild,
  Routes,
} from 'discord.js';
import type { Findings } from './findings.js';

type Server = RESTAPIPartialCurrentUserGuild;

const PAGE = 200;
/** A role with any of these is for staff, who may well rank above the bot. */
const STAFF = new PermissionsBitField([
  'Administrator',
  'ManageGuild',
  'ManageRoles',
  'ManageMessages',
  'BanMembers',
  'KickMembers',
  'ModerateMembers',
]);

export async function checkServers(
  rest: REST,
  botId: string,
  needed: PermissionsBitField,
  findings: Findings,
): Promise<void> {
  try {
    const servers = await serversOf(rest);
    if (servers.length === 0) findings.note('The bot is in no server yet: open the invite link.');
    for (const server of servers) {
      checkPermissions(server, needed, findings);
      await checkRank(rest, server, botId, findings);
    }
  } catch (error) {
    findings.fault(`Could not look at every server (${(error as Error).message}): try again.`);
  }
}

async function serversOf(rest: REST, after = '0'): Promise<Server[]> {
  const query = new URLSearchParams({ after, limit: String(PAGE) });
  const page = (await rest.get(Routes.userGuilds(), { query })) as Server[];
  const last = page[PAGE - 1];
  return last ? [...page, ...(await serversOf(rest, last.id))] : page;
}

function checkPermissions(server: Server, needed: PermissionsBitField, findings: Findings): void {
  const missing = new PermissionsBitField(BigInt(server.permissions)).missing(needed);
  if (missing.length === 0) {
    findings.ok(`${server.name}: the bot has every permission that its tomes need.`);
    return;
  }
  const names = missing.map((flag) => flag.replace(/\B(?=[A-Z][a-z])/g, ' ')).join(', ');
  findings.fault(
    `${server.name}: the bot lacks ${names}: add them to its role, or open the invite link again.`,
  );
  if (missing.includes('ViewAuditLog')) {
    findings.note(
      `${server.name}: without View Audit Log, cases and changes lack all that is done by hand or by other bots.`,
    );
  }
}

async function checkRank(rest: REST, server: Server, botId: string, findings: Findings) {
  const [roles, me] = (await Promise.all([
    rest.get(Routes.guildRoles(server.id)),
    rest.get(Routes.guildMember(server.id, botId)),
  ])) as [APIRole[], APIGuildMember];
  const ranked = roles
    .filter(({ id }) => id !== server.id)
    .sort((a, b) => b.position - a.position || Number(BigInt(a.id) - BigInt(b.id)));
  const own = ranked.findIndex(({ id }) => me.roles.includes(id));
  const above = ranked.slice(0, own).filter(({ managed }) => !managed);
  const ordinary = above.filter(({ permissions }) => !(BigInt(permissions) & STAFF.bitfield));
  const namesOf = (list: APIRole[]) => list.map(({ name }) => name).join(', ');

  if (own < 0) {
    findings.fault(`${server.name}: the bot has no role, so it outranks nobody: give it one.`);
  } else if (ordinary.length > 0) {
    findings.fault(
      `${server.name}: the bot cannot grant ${namesOf(ordinary)}, or act on those members: drag its role higher in Server Settings > Roles.`,
    );
  } else {
    const except = above.length > 0 ? ` but ${namesOf(above)}` : '';
    findings.ok(`${server.name}: the bot outranks every role${except}.`);
  }
}
