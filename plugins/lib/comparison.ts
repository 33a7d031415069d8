import {
  type Call,
  type FieldValue,
  fold,
  parseAs,
  Refusal,
  type Values,
  type ValueType,
} from 'arcana-bot';

const PAIR = /^([^<>=!≥≤≠~]+)(>=|<=|!=|==|[=≥≤≠>~]|<(?![@#]))(.*)$/s;
const SPELLINGS: Record<string, string> = {
  '≥': '>=',
  '≤': '<=',
  '≠': '!=',
  '==': '=',
};
const QUOTED = /^(?:["“”„](.*)["“”]|['‘’](.*)['‘’]|`(.*)`|«(.*)»|「(.*)」)$/s;
const MENTIONS = { '<@&': 'role', '<@': 'member', '<#': 'channel' } as const;
const DAY = 86_400_000;

/** Whether a sign holds, given how far the field lies above what it is compared with. */
const HOLDS: Record<string, (above: number) => boolean> = {
  '>': (above) => above > 0,
  '>=': (above) => above >= 0,
  '<': (above) => above < 0,
  '<=': (above) => above <= 0,
  '=': (above) => above === 0,
  '!=': (above) => above !== 0,
};

/** A field does not say what sort of value it has, so the other side is read in every way that it can be. */
interface Operand {
  readonly texts: readonly string[];
  readonly number: number | undefined;
  readonly truth: boolean | undefined;
  readonly duration: number | undefined;
  /** A day with no time of day lasts until the next begins. */
  readonly time: { readonly from: number; readonly until: number } | undefined;
}

export type Comparison =
  | { readonly field: string; readonly sign: string; readonly operand: Operand }
  | { readonly field: string; readonly pattern: Values['pattern'] };

/** The three parts of `topic="two words"`. */
export function splitPair(typed: string): [field: string, sign: string, value: string] | undefined {
  const [, field, sign, rest = ''] = PAIR.exec(typed) ?? [];
  if (!field || !sign) return undefined;
  const value = QUOTED.exec(rest.trim())?.slice(1).join('') ?? rest.trim();
  return [field.trim(), SPELLINGS[sign] ?? sign, value];
}

/** The form in which fields are sorted, and told apart. */
export function keyOf(value: FieldValue): number | string | undefined {
  if (value === null || value === undefined) return undefined;
  return typeof value === 'string' ? fold(value) : Number(value);
}

async function operandOf(text: string, call: Call): Promise<Operand> {
  const tryAs = <Name extends 'number' | 'boolean' | 'duration' | 'date'>(
    name: Name,
    typed = text,
  ) =>
    parseAs(name, typed, call).catch((error: unknown) => {
      if (error instanceof Refusal) return undefined;
      throw error;
    });
  const number = await tryAs('number', text.replace(/%$/, ''));
  const duration = number === undefined ? await tryAs('duration') : undefined;
  const from = /\d{4}/.test(text) && number === undefined ? await tryAs('date') : undefined;
  return {
    texts: (await textsOf(text, call)).map(fold),
    number,
    truth: await tryAs('boolean'),
    duration: /^0[smhd]$/.test(text) ? 0 : duration,
    time:
      from === undefined ? undefined : { from, until: from + (text.includes(':') ? 1000 : DAY) },
  };
}

/** A mention equals its name and its id, as fields hold one or the other. */
async function textsOf(text: string, call: Call): Promise<string[]> {
  const [, type] = Object.entries(MENTIONS).find(([mark]) => text.startsWith(mark)) ?? [];
  if (!type) return [text, text.replace(/^[@#](?=.)/, '')];
  const thing = await parseAs(type, text, call);
  const names = 'user' in thing ? [thing.user.username, thing.displayName] : [thing.name];
  return [text, thing.id, ...names.filter(Boolean)];
}

export const comparison: ValueType<Comparison> = {
  description: 'a field, a sign and a value with no spaces between, such as `length>200`',
  keepsCommas: true,
  suggest: ({ kind, fields }) => fields.names(kind),
  async parse(text, call) {
    const [name, sign, value] = splitPair(text) ?? [];
    if (!name || !sign || !value) return undefined;
    const field = call.fields.check(call.kind, name);
    if (sign === '~') return { field, pattern: await parseAs('pattern', value, call) };
    if (/=this$/i.test(text))
      throw new Refusal(`To compare with \`this\`, write \`same:${field}\`.`);
    const operand = await operandOf(value, call);
    const hasOrder = (operand.number ?? operand.duration ?? operand.time) !== undefined;
    if (!hasOrder && /[<>]/.test(sign) && !/^\d+$/.test(value)) {
      throw new Refusal(
        `After \`${sign}\` I need a number, a duration such as 7d, or a date such as 2026-03-04.`,
      );
    }
    return { field, sign, operand };
  },
};

/** Throws a `Refusal` if the field holds another sort of value than it is compared with. */
export function compares(value: FieldValue, comparison: Comparison, now: number): boolean {
  if ('pattern' in comparison) {
    if (value instanceof Date)
      throw new Refusal(`The field \`${comparison.field}\` is a time, not text.`);
    return comparison.pattern.test(String(value ?? ''));
  }
  const { field, sign, operand } = comparison;
  const above = distanceOf(value, operand, /[<>]/.test(sign), now);
  if (typeof above === 'number') return Boolean(HOLDS[sign]?.(above));
  throw new Refusal(`The field \`${field}\` is ${above}.`);
}

/** NaN for what is neither above, below nor equal. For a misfit, it says what would fit. */
function distanceOf(
  value: FieldValue,
  operand: Operand,
  ordered: boolean,
  now: number,
): number | string {
  const { texts, number, truth, duration, time } = operand;
  const isNone = texts[0] === 'none';
  if (value === null || value === undefined || value === '') return isNone ? 0 : Number.NaN;
  if (typeof value === 'string') {
    if (ordered) return Number(value) - Number(texts[0]);
    return texts.includes(fold(value)) ? 0 : Number.NaN;
  }
  if (isNone) return Number.NaN;
  if (typeof value === 'boolean') {
    const wanted = truth ?? number;
    return wanted === undefined ? 'on or off' : Number(value) - Number(wanted);
  }
  if (typeof value === 'number') {
    if (duration !== undefined) return value - duration / 1000;
    const wanted = truth === false ? 0 : number;
    return wanted === undefined ? 'a number' : value - wanted;
  }
  const at = value.getTime();
  if (duration !== undefined) return now - at - duration;
  if (!time) return 'a time. Compare it with a date, or with an age such as 7d';
  return at < time.from ? -1 : Number(at >= time.until);
}
