import { DateTime } from 'luxon';
import type { World } from '../server/model/world.js';

type Style = 'bold' | 'dim' | 'italic' | 'underline' | 'cyan' | 'green' | 'yellow' | 'red';
export type Paint = (style: Style, text: string) => string;

const STAMP_FORMATS: Record<string, string> = {
  t: 'HH:mm',
  T: 'HH:mm:ss',
  d: 'yyyy-MM-dd',
  D: 'd LLLL yyyy',
  f: 'd LLLL yyyy HH:mm',
  F: 'cccc, d LLLL yyyy HH:mm',
};

/** One pass, so that what is escaped or in code is never read as anything else. */
const MARKUP = new RegExp(
  [
    /\\(?<escaped>[^\p{L}\p{N}\s])/u,
    /```(?:\w*\n)?(?<block>.+?)\n?```/,
    /(?<ticks>``?)(?<code>.+?)\k<ticks>/,
    /<(?<sign>@[!&]?|#)(?<id>\d+)>/,
    /<t:(?<seconds>-?\d+)(?::(?<format>\w))?>/,
    /<a?(?<emoji>:\w+:)\d+>/,
    /<(?<bare>https?:[^\s>]+)>/,
    /(?<fence>\*\*|__|\*)(?<inner>(?:\\.|[^\\\s])(?:\\.|[^\\\n])*?)\k<fence>/,
    /^(?<mark>-#|#{1,3}) (?<line>[^\n]*)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gmsu',
);
const FENCE_STYLES: Record<string, Style> = { '**': 'bold', __: 'underline', '*': 'italic' };

/** Shows Discord's markup as Discord would, within what a terminal can do. */
export function readable(text: string, world: World, paint: Paint): string {
  const within = (part: string) => readable(part, world, paint);
  return text.replace(MARKUP, (whole, ...rest) => {
    const found: Record<string, string | undefined> = rest.at(-1);
    const {
      block,
      code,
      sign,
      id = '',
      seconds,
      format,
      fence,
      inner = '',
      mark,
      line = '',
    } = found;
    if (code) return paint('yellow', whole);
    if (sign) return paint('cyan', nameOf(world, sign, id) ?? whole);
    if (seconds) return stamp(Number(seconds), format, world.clock.now()) ?? whole;
    if (fence) return paint(FENCE_STYLES[fence] ?? 'bold', within(inner));
    if (mark) return paint(mark === '-#' ? 'dim' : 'bold', within(line));
    return found.escaped ?? block ?? found.emoji ?? found.bare ?? whole;
  });
}

function nameOf(world: World, sign: string, id: string): string | undefined {
  const roles = world.guilds.all.flatMap((guild) => guild.roles.get(id) ?? []);
  const named = { '#': world.channels.get(id), '@&': roles[0] }[sign] ?? world.users.get(id);
  return named && sign[0] + named.name.replace(/^@/, '');
}

export function stamp(seconds: number, format = 'f', now: number): string | null {
  const time = DateTime.fromSeconds(seconds, { locale: 'en' });
  if (!time.isValid) return null;
  if (format !== 'R') return time.toFormat(STAMP_FORMATS[format] ?? 'yyyy-MM-dd HH:mm');
  return time.toRelative({ base: DateTime.fromMillis(now), rounding: 'round' });
}
