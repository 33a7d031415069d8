import { Tokenizer, TokenParser } from '@streamparser/json';
import { Refusal } from '../spell/syntax/errors.js';
import type { Reading } from './case-row.js';
import { atPlace, recordOf } from './cells.js';
import type { FileText } from './file-text.js';
import { RED_WARNINGS, redCase, redWarning } from './red.js';
import { zeppelinCase } from './zeppelin.js';

const PATHS = ['$.cases.*', '$.*.CASES.*.*', '$.*.MEMBER.*.*.warnings.*'];

/** Red writes ids as bare numbers, which are too long for a double. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(digits: string): number {
    return digits as unknown as number;
  }
}

export async function readJson(
  text: FileText,
  serverId: string,
  take: (reading: Reading) => void,
): Promise<string> {
  let shape: string | undefined;
  let lastPlace: string | undefined;
  const parser = new TokenParser({ paths: PATHS, keepStack: false, separator: '' });
  parser.onValue = ({ value, key, stack }) => {
    const [top, section, guildId, userId = ''] = stack.slice(1).map((it) => String(it.key));
    const read = (name: string, place: string, reader: () => Reading) => {
      shape = name;
      lastPlace = place;
      const isOurs = guildId === undefined || guildId === serverId;
      take(isOurs ? atPlace(place, reader) : 'of other servers');
    };
    if (top === 'cases' && !section) {
      read('Zeppelin', `Entry ${Number(key) + 1} of the cases`, () =>
        zeppelinCase(recordOf(value)),
      );
    } else if (section === 'CASES') {
      read("Red's ModLog", `Case ${key}`, () => redCase(String(key), recordOf(value)));
    } else {
      read(RED_WARNINGS, `Warning ${key} of ${userId}`, () =>
        redWarning(userId, String(key), recordOf(value)),
      );
    }
  };
  const tokenizer = new ExactTokenizer();
  tokenizer.onToken = (token) => parser.write(token);
  try {
    for await (const piece of text.pieces()) tokenizer.write(piece);
    tokenizer.end();
    parser.end();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const where = lastPlace ? `after ${lastPlace.toLowerCase()}` : 'before the first case';
    throw new Refusal(`The JSON is damaged or cut short ${where}. Export it again.`, {
      cause: error,
    });
  }
  if (shape) return shape;
  throw new Refusal(
    "I find no cases in it. I read Zeppelin's export, the settings.json of Red's ModLog or Warnings, and CSV.",
  );
}
