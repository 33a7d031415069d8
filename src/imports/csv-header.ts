import { parse } from 'csv-parse/sync';
import { Refusal } from '../spell/syntax/errors.js';
import { listed } from '../spell/syntax/text.js';
import { plain } from './deeds.js';

/** What each column may be headed, without spaces or punctuation. The likelier name comes first. */
const HEADINGS = {
  user: 'userid targetid memberid offenderid discordid user target member offender',
  userName: 'username targetname membername usertag user target member offender name',
  action: 'action actiontype did type casetype kind punishment infraction',
  date: 'createdat timestamp datetime date created time at when issuedat',
  clock: 'time',
  moderator: 'moderatorid modid actorid authorid staffid moderator mod actor by staff issuedby',
  moderatorName: 'moderatorname modname actorname authorusernamediscrim moderator mod actor staff',
  reason: 'reason message description',
  notes: 'notes note comment comments',
  end: 'end ends endsat until expires expiresat expiry',
  duration: 'duration length',
  pardoned: 'pardoned hidden ishidden struck revoked',

  server: 'guildid serverid',
} as const;

export type Column = keyof typeof HEADINGS;

export interface Header {
  readonly delimiter: string;
  /** How many lines there are above it. */
  readonly linesAbove: number;
  readonly cells: readonly string[];
  readonly places: Readonly<Partial<Record<Column, number>>>;
  /** YAGPDB's table holds only warnings, and so has no column for the action. */
  readonly isWarnings: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const NEEDED = ['user', 'action', 'date'] as const;
const MOST_LINES_ABOVE = 50;

/** The first line that names the needed columns, by whichever separator. */
export function findHeader(head: string): Header {
  const lines = head.split(/\r\n?|\n/, MOST_LINES_ABOVE);
  const readings = lines.flatMap((line, at) => DELIMITERS.map((mark) => headerOf(line, mark, at)));
  const [best] = readings.toSorted((a, b) => lacking(a).length - lacking(b).length);
  const missing = best ? lacking(best) : NEEDED;
  if (!best || missing.length > 0) {
    throw new Refusal(
      `I find no column for the ${listed([...missing], 'or')}. A CSV needs a header such as user_id,action,date,moderator_id,reason.`,
    );
  }
  const names = best.cells.map(plain);
  const twice = Object.values(best.places).find((at) => names.lastIndexOf(names[at] ?? '') !== at);
  if (twice === undefined) return best;
  throw new Refusal(
    `Line ${best.linesAbove + 1}: two columns are headed ${names[twice]}. Rename one.`,
  );
}

function lacking({ places, isWarnings }: Header): string[] {
  return NEEDED.filter((name) => places[name] === undefined && !(name === 'action' && isWarnings));
}

function headerOf(line: string, delimiter: string, linesAbove: number): Header {
  const options = { delimiter, relax_quotes: true, trim: true, skip_records_with_error: true };
  const [cells = []] = parse(line, options) as string[][];
  const names = cells.map((cell) => plain(cell.replace(/\((utc|gmt)\)/i, '')));
  const places: Partial<Record<Column, number>> = {};
  for (const [column, headings] of Object.entries(HEADINGS)) {
    const taken = Object.values(places);
    const place = headings
      .split(' ')
      .map((heading) => names.indexOf(heading))
      .find((at) => at >= 0 && !taken.includes(at));
    if (place !== undefined) places[column as Column] = place;
  }
  return {
    delimiter,
    linesAbove,
    cells,
    places,
    isWarnings: names.includes('authorusernamediscrim'),
  };
}
