import { inSlices } from '../../time/pacing.js';
import type { Host } from '../read/values/bind.js';
import { parseValue } from '../read/values/bind.js';
import { Refusal } from '../syntax/errors.js';
import { normalise } from '../syntax/scanner.js';
import { nearestOf } from '../syntax/spelling.js';
import { code, shorten } from '../syntax/text.js';
import type { AnyCall } from '../words/call.js';
import type { Awaitable } from '../words/context.js';
import { isPromise, type Json } from '../words/context.js';
import type {
  AddedField,
  FieldReader,
  Fields,
  FieldWriter,
  WritableField,
} from '../words/field.js';
import type { FieldValue, Kind } from '../words/kind.js';
import type { Permission } from '../words/needs.js';
import type { ValueType } from '../words/values.js';

/** A field of a kind, as one cast finds it. */
export interface FoundField {
  readonly name: string;
  /** Absent for one of the kind's own that no tome has added to. */
  readonly added: AddedField | undefined;
  /** The call that its tome's functions are handed. */
  readonly call: AnyCall;
  readonly permission: Permission | undefined;
}

function found(host: Host, kind: Kind, name: string, added?: AddedField): FoundField {
  const call = { ...host.contextOf(added?.tome ?? ''), kind, value: name } as AnyCall;
  const needed = added?.permission;
  const permission = typeof needed === 'function' ? needed(call as never) : needed;
  return { name, added, call, permission };
}

function addedTo(host: Host, kind: Kind): AddedField[] {
  return host.vocabulary.fieldsAddedTo(kind).filter(({ tome }) => !host.isOff?.(tome));
}

/** The kind's own fields, then those that tomes add, then the server's. The first of a name keeps it. */
function declaredFields(host: Host, kind: Kind): Map<string, AddedField | undefined> {
  const fields = new Map<string, AddedField | undefined>();
  const added = addedTo(host, kind);
  for (const name of Object.keys(kind.fields)) fields.set(name, undefined);
  for (const field of added)
    if (!field.names && !fields.get(field.name)) fields.set(field.name, field);
  for (const field of added) {
    for (const name of field.names?.(host.contextOf(field.tome)) ?? []) {
      if (!fields.has(name)) fields.set(name, field);
    }
  }
  return fields;
}

export function fieldsOf(host: Host, kind: Kind): Map<string, FoundField> {
  const fields = [...declaredFields(host, kind)];
  return new Map(fields.map(([name, added]) => [name, found(host, kind, name, added)]));
}

function find(host: Host, kind: Kind, typed: string): FoundField | undefined {
  const name = normalise(typed);
  const fields = declaredFields(host, kind);
  if (fields.has(name)) return found(host, kind, name, fields.get(name));
  const promised = addedTo(host, kind).find(
    ({ madeBy }) => madeBy && host.willMake?.(madeBy, name),
  );
  return promised && found(host, kind, name, promised);
}

function nearestAmong(typed: string, names: readonly string[]): string {
  const [near] = nearestOf(normalise(typed), names);
  return near ? ` Did you mean ${code(near)}?` : '';
}

/** Throws a `Refusal` that lists the fields, if the kind has none of that name. */
export function fieldNamed(host: Host, kind: Kind, typed: string): FoundField {
  const field = find(host, kind, typed);
  if (!field) {
    const names = [...declaredFields(host, kind).keys()];
    const hint = nearestAmong(typed, names);
    const known = `The fields of ${kind.name} are ${names.join(', ')}.`;
    throw new Refusal(`There is no field ${code(shorten(typed, 40))}.${hint} ${known}`);
  }
  const objection = field.permission && host.objectionToField?.(field.name, field.permission);
  if (objection) throw new Refusal(objection);
  return field;
}

function readerOf({ name, added, call }: FoundField): Awaitable<FieldReader> {
  return added?.open?.(call as never) ?? added?.read ?? (call.kind.fields[name] as FieldReader);
}

/** The field's value for each of the items. */
async function valuesOf(read: FieldReader, items: readonly unknown[]): Promise<FieldValue[]> {
  const values: FieldValue[] = [];
  await inSlices(items, async (some) => {
    for (const item of some) {
      const value = read(item);
      values.push(isPromise(value) ? await value : value);
    }
  });
  return values;
}

function writerOf(host: Host, field: FoundField, set: FieldWriter): WritableField {
  const { name } = field;
  const call = field.call as AnyCall & { value: string };
  const type = host.vocabulary.valueType(set.value) as ValueType;
  const real = (given: FieldWriter['permission']) => [given].flat().filter((it) => it !== 'none');
  return {
    name,
    state: set.state ?? `field-${name}`,
    needs: { caster: real(set.permission), bot: real(set.botPermission ?? set.permission) },
    parse: (text) => parseValue({ text, quoted: true }, type, call) as Promise<Json>,
    alsoDoes: (value) => set.alsoDoes?.(value) ?? false,
    skip: (item, value) => set.skip?.(item, value, call),
    async read(item) {
      if (set.read) return set.read(item, call);
      const value = await (await readerOf(field))(item);
      return value instanceof Date ? value.getTime() : (value ?? null);
    },
    want: (item, value) => (set.want ? set.want(item, value, call) : value),
    write: (item, state, auditReason) => set.write(item, state, { ...call, auditReason }),
  };
}

export class HostFields implements Fields {
  readonly #named = new Map<Kind, Set<string>>();

  constructor(private readonly host: Host) {}

  names(kind: Kind, channelId?: string): string[] {
    const { host } = this;
    const isShown = ({ name, permission }: FoundField) =>
      !permission || (!host.objectionToField?.(name, permission) && !host.isPublic?.(channelId));
    return [...fieldsOf(host, kind).values()].filter(isShown).map(({ name }) => name);
  }

  check(kind: Kind, name: string): string {
    const field = fieldNamed(this.host, kind, name);
    this.#named.set(kind, (this.#named.get(kind) ?? new Set<string>()).add(field.name));
    return field.name;
  }

  named(kind: Kind): string[] {
    return [...(this.#named.get(kind) ?? [])];
  }

  has(kind: Kind, name: string): boolean {
    return declaredFields(this.host, kind).has(name);
  }

  reader(kind: Kind, name: string): FieldReader {
    const field = fieldNamed(this.host, kind, name);
    if (!field.added?.open) return readerOf(field) as FieldReader;
    // What `open` has seen goes stale, so a ward must not test events with it. A promise tells it so.
    let opened: Awaitable<FieldReader> | undefined;
    return async (item) => {
      opened ??= readerOf(field);
      return (await opened)(item);
    };
  }

  writable(kind: Kind): string[] {
    return [...declaredFields(this.host, kind)].flatMap(([name, added]) =>
      added?.set ? name : [],
    );
  }

  writer(kind: Kind, name: string): WritableField {
    const field = find(this.host, kind, name);
    if (field?.added?.set) return writerOf(this.host, field, field.added.set);
    const names = this.writable(kind);
    const known =
      names.length > 0
        ? `Of ${kind.name} I can set ${names.join(', ')}.`
        : `No field of ${kind.name} can be set.`;
    throw new Refusal(
      `I cannot set ${code(shorten(name, 40))}.${nearestAmong(name, names)} ${known}`,
    );
  }

  async values(kind: Kind, name: string, items: readonly unknown[]): Promise<FieldValue[]> {
    return valuesOf(await readerOf(fieldNamed(this.host, kind, name)), items);
  }
}
