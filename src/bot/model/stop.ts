/** Why a cast was aborted. */
export class Stop extends Error {
  constructor(readonly why: 'cancelled' | 'stalled' | 'shutdown') {
    super(`The cast was stopped (${why}).`);
  }
}
