import { randomBytes } from 'node:crypto';
import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { StoreError } from '../../store/error.js';
import type { Failure } from '../model/server-view.js';
import type { Cast } from '../run/cast.js';

/** Why a cast was aborted. */
export class Stop extends Error {
  constructor(readonly why: 'cancelled' | 'stalled' | 'shutdown') {
    super(`The cast was stopped (${why}).`);
  }
}

/** What the caster is told of an error. One that is a fault of ours is logged, with a reference. */
export function explain(cast: Cast, error: unknown): Failure {
  if (error instanceof Refusal) return { reason: error.message, passing: false };
  const known = cast.scene.explain(error);
  if (known) return known;
  const { logger } = cast.services;
  if (error instanceof StoreError) {
    logger.error({ err: error, server: cast.serverId }, 'The store failed');
    return { reason: error.message, passing: true };
  }
  const reference = randomBytes(4).toString('hex');
  const { serverId: server, request } = cast;
  logger.error({ err: error, reference, server, spell: request.text }, 'A word failed');
  const what = error instanceof Stop ? 'A word took too long' : 'Something went wrong';
  return { reason: `${what}. Reference: ${code(reference)}.`, passing: false };
}
