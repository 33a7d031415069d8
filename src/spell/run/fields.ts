import { inSlices } from '../../time/pacing.js';
import type { Host } from '../read/bind.js';
import { Refusal } from '../syntax/errors.js';
import { fold } from '../syntax/text.js';
import type { AnyCall } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise } from '../words/context.js';
import type { AddedField, FieldReader, Fields } from '../words/field.js';
import type { FieldValue, Kind } from '../words/kind.js';
import type { Permission } from '../words/needs.js';

/** A field of a kind, as one cast finds it. */
export interface FoundField {
  readonly name: string;
  /** Absent for one of the kind's own that no tome has added to. */
  readonly added: AddedField | undefined;
  /** The call that its tome's functions are handed. */
  readonly call: AnyCall;
  readonly permission: Permission | undefined;
}

/** The kind's own fields, then those that tomes add. The first of a name keeps it. */
export function fieldsOf(host: Host, kind: Kind): Map<string, FoundField> {
  const found = new Map<string, FoundField>();
  const callFor = (tome: string, value?: string) =>
    ({ ...host.contextOf(tome), kind, value }) as AnyCall;
  const shared = callFor('');
  for (const name of Object.keys(kind.fields))
    found.set(name, { name, added: undefined, call: shared, permission: undefined });
  const added = host.vocabulary.fieldsAddedTo(kind).filter(({ tome }) => !host.isOff?.(tome));
  for (const field of added.toSorted(
    (a, b) => Number(Boolean(a.names)) - Number(Boolean(b.names)),
  )) {
    for (const name of field.names?.(callFor(field.tome) as never) ?? [field.name]) {
      if (found.get(name)?.added || (field.names && found.has(name))) continue;
      const call = callFor(field.tome, name);
      const { permission } = field;
      found.set(name, {
        name,
        added: field,
        call,
        permission: typeof permission === 'function' ? permission(call as never) : permission,
      });
    }
  }
  return found;
}

/** Throws a `Refusal` that lists the fields, if the kind has none of that name. */
export function fieldNamed(host: Host, kind: Kind, typed: string): FoundField {
  const fields = fieldsOf(host, kind);
  const field = fields.get(fold(typed));
  if (!field) throw new Refusal(`The fields of ${kind.name} are ${[...fields.keys()].join(', ')}.`);
  const objection = field.permission && host.objectionToField?.(field.name, field.permission);
  if (objection) throw new Refusal(objection);
  return field;
}

export function readerOf({ name, added, call }: FoundField): Awaitable<FieldReader> {
  return added?.open?.(call as never) ?? (call.kind.fields[name] as FieldReader);
}

/** The field's value for each of the items. */
export async function valuesOf(
  read: FieldReader,
  items: readonly unknown[],
): Promise<FieldValue[]> {
  const values: FieldValue[] = [];
  await inSlices(items, async (some) => {
    for (const item of some) {
      const value = read(item);
      values.push(isPromise(value) ? await value : value);
    }
  });
  return values;
}

export class HostFields implements Fields {
  constructor(private readonly host: Host) {}

  names(kind: Kind, channelId?: string): string[] {
    const { host } = this;
    const isShown = ({ name, permission }: FoundField) =>
      !permission || (!host.objectionToField?.(name, permission) && !host.isPublic?.(channelId));
    return [...fieldsOf(host, kind).values()].filter(isShown).map(({ name }) => name);
  }

  check(kind: Kind, name: string): string {
    return fieldNamed(this.host, kind, name).name;
  }

  async values(kind: Kind, name: string, items: readonly unknown[]): Promise<FieldValue[]> {
    return valuesOf(await readerOf(fieldNamed(this.host, kind, name)), items);
  }
}
