import {
  type APIApplication,
  DiscordAPIError,
  PermissionsBitField,
  type PermissionsString,
  REST,
  Routes,
} from 'discord.js';
import { type Settings, SetupError } from '../../app/settings/settings.js';
import { PRIVILEGED_INTENTS } from '../../discord/client/connection.js';
import type { Definition } from '../../spell/words/definition.js';
import { checkServers } from './doctor-servers.js';
import type { Findings } from './findings.js';

const TO_ANSWER: PermissionsString[] = [
  'ViewChannel',
  'SendMessages',
  'SendMessagesInThreads',
  'ReadMessageHistory',
  'AttachFiles',
  'EmbedLinks',
];

/** A bot can deny only what it holds, and `lock` and `silence` deny these. */
const TO_CLOSE: PermissionsString[] = [
  'Connect',
  'Speak',
  'AddReactions',
  'CreatePublicThreads',
  'CreatePrivateThreads',
];

/** Only reads, and only over REST, so it is safe beside a running bot and costs no login. */
export async function checkDiscord(
  settings: Settings,
  words: readonly Definition[],
  findings: Findings,
): Promise<void> {
  const { token, apiUrl, requestsPerSecond } = settings;
  if (!token) {
    throw new SetupError(
      "Set DISCORD_TOKEN in .env to the token from the Developer Portal's Bot page.",
    );
  }
  const rest = new REST({
    ...(apiUrl && { api: apiUrl }),
    globalRequestsPerSecond: requestsPerSecond,
    retries: 1,
  }).setToken(token);

  const application = await applicationOf(rest, apiUrl ?? 'Discord');
  findings.ok(`Token: it belongs to ${application.name}.`);
  checkSwitches(application, findings);

  const needed = new PermissionsBitField([
    ...TO_ANSWER,
    ...TO_CLOSE,
    'ViewAuditLog',
    ...words.flatMap((word) => word.botPermissions as readonly PermissionsString[]),
  ]);
  await checkServers(rest, application.bot?.id ?? application.id, needed, findings);
  const invite = new URLSearchParams({
    client_id: application.id,
    scope: 'bot applications.commands',
    // Only an undo that removes a webhook needs this one, so lacking it is no fault.
    permissions: String(needed.bitfield | PermissionsBitField.Flags.ManageWebhooks),
  });
  console.log(`\nInvite link: https://discord.com/oauth2/authorize?${invite}`);
}

async function applicationOf(rest: REST, place: string): Promise<APIApplication> {
  let why = 'its answer was not an application';
  try {
    const application = (await rest.get(Routes.currentApplication())) as APIApplication;
    if (application.id) return application;
  } catch (error) {
    if (error instanceof DiscordAPIError && error.status === 401) {
      throw new SetupError(
        "Discord refuses DISCORD_TOKEN: press Reset Token on the Developer Portal's Bot page, and use the new one.",
      );
    }
    why = (error as Error).message;
  }
  throw new SetupError(`Cannot reach ${place} (${why}): check the network and DISCORD_API_URL.`);
}

function checkSwitches(application: APIApplication, findings: Findings): void {
  const where = "on the Developer Portal's Bot page";
  for (const { name, flags, loss } of Object.values(PRIVILEGED_INTENTS)) {
    if (application.flags & flags) findings.ok(`${name} Intent is on.`);
    else findings.fault(`${name} Intent is off, so ${loss}: enable it ${where}.`);
  }
  if (application.bot_require_code_grant) {
    findings.fault(`The invite link cannot work: disable Requires OAuth2 Code Grant ${where}.`);
  }
}
