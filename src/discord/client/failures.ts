import { RESTJSONErrorCodes as Codes, DiscordAPIError, HTTPError } from 'discord.js';
import type { Failure } from '../../bot/model/server-view.js';
import { escapeText, shorten } from '../../spell/syntax/text.js';
import { HeldBack } from './refusal-count.js';

const REASONS: Record<string, string> = {
  [Codes.UnknownChannel]: 'the channel is gone',
  [Codes.UnknownMember]: 'no longer in the server',
  [Codes.UnknownMessage]: 'the message is gone',
  [Codes.UnknownRole]: 'the role is gone',
  [Codes.UnknownUser]: 'no such user',
  [Codes.UnknownBan]: 'not banned',
  [Codes.UnknownEmoji]: 'Discord does not know that emoji',
  [Codes.MissingAccess]: 'I have no access',
  [Codes.MissingPermissions]: 'Discord says that I lack the permission',
  [Codes.CannotSendMessagesToThisUser]: 'they take no direct messages',
  [Codes.OpeningDirectMessagesTooFast]: 'Discord says that I open direct messages too fast',
  [Codes.TargetUserIsNotConnectedToVoice]: 'not in voice',
  [Codes.TwoFactorAuthenticationIsRequired]: 'this server needs my owner to use two-factor login',
};

const NETWORK_CODES =
  /^(E(CONN|PIPE|TIMEDOUT|HOST|NET|NOTFOUND|AI_AGAIN)|UND_ERR|GuildMembersTimeout)/;

function isNetworkError(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code } = error as { code?: unknown };
  return error.name === 'AbortError' || NETWORK_CODES.test(String(code));
}

/** Closed direct messages, and things that have gone, say nothing about the next target. */
function scopeOf({ code, status }: DiscordAPIError): Failure['refused'] {
  const stopsAll = [Codes.TwoFactorAuthenticationIsRequired, Codes.OpeningDirectMessagesTooFast];
  if (stopsAll.includes(Number(code))) return 'all';
  return status === 404 || code === Codes.CannotSendMessagesToThisUser ? undefined : 'one';
}

/** Undefined for an error that is not Discord's. */
export function explainFailure(error: unknown): Failure | undefined {
  if (error instanceof DiscordAPIError) {
    const own = `Discord refused: ${escapeText(shorten(error.message, 120))}`;
    const isGone = error.code === Codes.UnknownMessage;
    return { reason: REASONS[error.code] ?? own, passing: false, refused: scopeOf(error), isGone };
  }
  if (error instanceof HeldBack) return { reason: error.message, passing: true, refused: 'all' };
  if (error instanceof HTTPError)
    return { reason: `Discord had an error, ${error.status}`, passing: true };
  return isNetworkError(error) ? { reason: 'Discord did not answer', passing: true } : undefined;
}
