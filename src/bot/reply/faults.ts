import { randomBytes } from 'node:crypto';
import type { Logger } from 'pino';
import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { StoreError } from '../../store/error.js';
import type { SpellSource } from '../model/request.js';
import type { Failure } from '../model/server-view.js';
import { Stop } from '../model/stop.js';

/** What the caster is told of an error. One that is a fault of ours is logged, with a reference. */
export function explainError(
  error: unknown,
  { server, text }: SpellSource,
  logger: Logger,
): Failure {
  if (error instanceof Refusal) return { reason: error.message, passing: false };
  const known = server.explain(error);
  if (known) return known;
  if (error instanceof StoreError) {
    logger.error({ err: error, server: server.serverId }, 'The store failed');
    return { reason: error.message, passing: true };
  }
  const reference = randomBytes(4).toString('hex');
  logger.error({ err: error, reference, server: server.serverId, spell: text }, 'A word failed');
  const what = error instanceof Stop ? 'A word took too long' : 'Something went wrong';
  return { reason: `${what}. Reference: ${code(reference)}.`, passing: false };
}
