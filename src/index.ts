import './bot/cast.js';
import './bot/task.js';
import './discord/types.js';

export type { Storage } from './bot/storage.js';
export type { Answer } from './bot/voice.js';
export { allMembers, findMembers, holds, parseAs, pingIn } from './discord/abilities.js';
export { history } from './discord/history.js';
export type { TomeBuilder } from './spell/builder.js';
export type { ActionCall, Call, Context, Json, TypeCall } from './spell/call.js';
export { Definition } from './spell/definition.js';
export { Demon } from './spell/demon.js';
export { Refusal, SpellError, TomeError } from './spell/errors.js';
export type { FieldValue, Kind, Kinds } from './spell/kind.js';
export { selection } from './spell/selection.js';
export { counted, escapeText, fold, timestamp } from './spell/text.js';
export { type Tome, tome } from './spell/tome.js';
export type { Values, ValueType } from './spell/values.js';
export { inSlices, sortBy } from './time/pacing.js';
