import { Refusal } from '../../syntax/errors.js';
import type { AnyCall } from '../../words/call.js';
import type { ValueType } from '../../words/values.js';

/** These mean something else at each run. */
export const MOVING = /^(this|here|me|actor)$/i;

/** Reads a name as the thing that it first meant, or afresh if that thing has gone. */
export async function parsePinned(text: string, type: ValueType, call: AnyCall): Promise<unknown> {
  const { pins } = call;
  if (!pins || !type.kind || !type.store || MOVING.test(text)) return type.parse(text, call);
  const key = `${type.kind} ${text}`;
  const pinned = pins.get(key);
  try {
    const value = pinned && (await type.parse(pinned, call));
    if (value) return value;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const value = await type.parse(text, call);
  if (value !== undefined) pins.set(key, type.store(value));
  return value;
}
