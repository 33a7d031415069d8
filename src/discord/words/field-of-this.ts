import { SUBJECT_GONE } from '../../bot/model/request.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Call } from '../../spell/words/call.js';
import type { FieldValue, Kind } from '../../spell/words/kind.js';
import { parseAs } from './tome-helpers.js';
import { subjectOf } from './values.js';

/** A field of `this`. Where the word works on members or channels, `this` is read as one of them. */
export async function fieldOfThis(call: Call, name: string): Promise<FieldValue> {
  const { vocabulary, server } = call.cast;
  const subject = await subjectOf(call);
  if (!subject) throw new Refusal(SUBJECT_GONE);
  const own = vocabulary.kind(server.subject?.kind) as Kind;
  const asWanted = own !== call.kind && ['members', 'channels'].includes(call.kind.name);
  if (!asWanted) return call.fields.reader(own, name)(subject);
  const item = await parseAs(call.kind.name === 'members' ? 'member' : 'channel', 'this', call);
  return call.fields.reader(call.kind, name)(item);
}
