/** A builder language was used wrongly. The message is meant for the person who used it. */
export class DslError extends Error {
  override readonly name = 'DslError';
}
