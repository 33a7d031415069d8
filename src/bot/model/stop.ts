/** Why a cast was aborted. `lapsed` means that its caster could no longer start it. */
export class Stop extends Error {
  constructor(readonly why: 'cancelled' | 'lapsed' | 'stalled' | 'shutdown') {
    super(`The cast was stopped (${why}).`);
  }
}
