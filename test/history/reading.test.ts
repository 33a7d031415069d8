import { describe, expect, it } from 'vitest';
import { MOST_BYTES, readCases } from '../../src/imports/read-cases.js';

const [SERVER, ANN, BO] = ['912345678901234567', '412345678901234567', '1312345678901234568'];
const NOON = Date.UTC(2025, 2, 14, 12);
const DAY = 86_400_000;

const read = (...files: (string | Buffer)[]) =>
  readCases(
    files.map((file) => ({ name: 'cases', bytes: Buffer.from(file) })),
    SERVER,
  );
const casesIn = async (...files: (string | Buffer)[]) => (await read(...files)).cases;

describe('Zeppelin', () => {
  const note = (body: string, hour: number) => ({
    mod_name: 'bo',
    body,
    created_at: `2025-03-14 ${hour}:00:00`,
  });
  const entry = (fields: object) => ({
    case_number: 7,
    type: 4,
    user_id: ANN,
    user_name: 'ann',
    mod_id: BO,
    mod_name: 'bo',
    is_hidden: false,
    created_at: '2025-03-14 12:00:00',
    notes: [],
    ...fields,
  });
  const file = (...cases: object[]) => JSON.stringify({ cases: cases.map(entry) });

  it('takes the reason and the end from the earliest note, and passes over deleted cases', async () => {
    const notes = [note('appealed', 15), note('__[Banned for 2 days]__ spam', 12)];
    const { cases, skipped } = await read(
      file(
        { type: 1, notes },
        { type: 8, user_id: '0' },
        { case_number: 9, type: 9, mod_id: null, is_hidden: true },
      ),
    );
    expect(cases).toMatchObject([
      {
        did: 'ban',
        targetId: ANN,
        actorId: BO,
        actorName: 'bo',
        reason: 'spam',
        at: NOON,
        endsAt: NOON + 2 * DAY,
        struck: false,
        notes: ['bo: appealed'],
      },
      { did: 'kick', actorId: null, reason: null, struck: true, notes: ['Recorded as softban'] },
    ]);
    expect([...skipped]).toEqual([['of deleted cases or erased users', 1]]);
  });

  it.each([
    [file({}, { type: 12 }), 'Entry 2 of the cases: the type `12`'],
    [file({ user_id: 'ann' }), 'Entry 1 of the cases: the user_id `ann` is not an id'],
    [file({}, {}).slice(0, -20), 'cut short after entry 1'],
    [file({}).slice(0, -2), 'cut short after entry 1'],
    ['{"strikes":{"11":3}}', 'I find no cases in it'],
  ])('refuses a bad file by its place (%#)', (text, why) =>
    expect(read(text)).rejects.toThrow(why),
  );
});

describe('Red', () => {
  const command = (BigInt(NOON - Date.UTC(2015, 0)) << 22n) + 1n;
  const entry = (type: string, reason: string, user = ANN) =>
    `{"action_type":"${type}","user":${user},"moderator":${BO},"reason":"${reason}","created_at":${NOON / 1000},"until":null}`;
  const warning = (id: bigint) =>
    entry('warning', `spam\\n\\nUse \`!unwarn ${ANN} ${id}\` to remove this warning.`);
  const modLog = `{"1354799444":{"CASES":{"99":{"1":${entry('ban', 'elsewhere')}},"${SERVER}":{
    "1":${warning(command)},"2":${warning(command + 1n)},"3":${entry('jail', 'odd')},"4":${entry('ban', 'gone', '3553')}}}}}`;
  const warnings = `{"5757575755":{"MEMBER":{"${SERVER}":{"${ANN}":{"total_points":1,
    "warnings":{"${command}":{"points":1,"description":"spam","mod":${BO}}}}}}}}`;

  it("reads this server's cases, with every digit of their ids", async () => {
    const { cases, skipped, remarks } = await read(modLog);
    expect(cases).toMatchObject([
      { did: 'warn', targetId: ANN, actorId: BO, reason: 'spam', at: NOON },
      { did: 'warn' },
      { did: 'note', notes: ['Recorded as jail'] },
    ]);
    expect(Object.fromEntries(skipped)).toEqual({
      'of other servers': 1,
      'of deleted cases or erased users': 1,
    });
    expect(remarks).toEqual([expect.stringContaining('Withdrawn warnings')]);
  });

  it('gives a warning one key in both files, and strikes one that was withdrawn', async () => {
    const [[fromLog], [fromWarnings]] = [await casesIn(modLog), await casesIn(warnings)];
    expect(fromWarnings).toMatchObject({ key: fromLog.key, at: NOON, actorId: BO, reason: 'spam' });
    expect((await casesIn(warnings, modLog)).map(({ struck }) => struck)).toEqual([
      false,
      true,
      false,
    ]);
  });
});

describe('CSV', () => {
  const HEADER = 'user_id,action,date,moderator_id,reason';
  const clean = `${HEADER}\n${ANN},warn,2025-03-14 12:00,${BO},"café – ""hi"""\n${BO},mute,2025-04-02 08:30,,flood\n`;
  const dated = (first: string, second: string) =>
    clean.replace('2025-03-14 12:00', `"${first}"`).replace('2025-04-02 08:30', `"${second}"`);

  it('reads a plain file', async () => {
    expect(await casesIn(clean)).toMatchObject([
      { did: 'warn', targetId: ANN, actorId: BO, reason: 'café – "hi"', at: NOON },
      { did: 'timeout', targetId: BO, actorId: null, at: Date.UTC(2025, 3, 2, 8, 30) },
    ]);
  });

  it.each([
    ['semicolons', `sep=;\n${clean.replaceAll(',', ';')}`],
    ['tabs in UTF-16', Buffer.from(`\uFEFF${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(clean.replace('–', '\x96'), 'latin1')],
    [
      'a title and empty rows',
      `\uFEFFOur cases,,\r\n\r\n${clean.replaceAll('\n', '\r\n,,,,\r\n')}`,
    ],
    ['other headings', clean.replace(HEADER, 'User ID, Type, Created at (UTC), Mod, Reason')],
    ['ids kept as text', clean.replace(ANN, `'${ANN}`).replace(BO, `<@${BO}>`)],
    ['the day first', dated('14/03/2025 12:00', '02/04/2025 08:30')],
    ['the month first', dated('3/14/25 12:00 PM', '4/2/25 8:30 AM')],
    ['dots', dated('14.03.2025 12:00:00', '2.4.2025, 08:30')],
    ['named months', dated('Fri, 14 Mar 2025 12:00:00 GMT', 'April 2nd, 2025 at 8:30 am')],
    ['zones', dated('2025-03-14T13:00:00+01:00', '2025-04-02T08:30:00.000Z')],
    ['numbers', dated(`${NOON / 1000}`, '45749.3541666667')],
  ])('reads the same with %s', async (_, file) => {
    expect(await casesIn(file)).toEqual(await casesIn(clean));
  });

  it.each([
    [clean.replace(ANN, '4.12346E+17'), 'Line 2: the user `4.12346E+17` has been rounded'],
    [
      clean.replace(ANN, '412345678901235000'),
      'Line 2: the id `412345678901235000` seems to have been rounded',
    ],
    [clean.replace(BO, '1.31235E+18'), 'Line 2: the moderator `1.31235E+18` has been rounded'],
    [
      dated('03/04/2025', '04/02/2025'),
      'Line 2: the date `03/04/2025` could begin with the day or the month',
    ],
    [dated('2025-02-30', ''), 'Line 2: the date `2025-02-30` is no time'],
    [dated('2025-03-14 12:00 CET', ''), 'Line 2: the date `2025-03-14 12:00 CET` is no time'],
    [
      `Title\n\n${clean.replace('café', 'a\nb').replace('mute', 'smite')}`,
      'Line 6: the action `smite`',
    ],
    [clean.replace('flood', 'flood, twice'), 'Line 3: it has more cells'],
    [clean.replace('flood', '"flood'), 'Line 3: a quote is not closed'],
    [clean.replace('action', 'what'), 'no column for the action'],
    ['PK\x03\x04', 'save it as CSV'],
    [' \n', 'It is empty'],
  ])('names the place and the cause (%#)', (text, why) => expect(read(text)).rejects.toThrow(why));

  it('takes the few ids that end in zeros by chance', async () => {
    const rows = Array.from(
      { length: 2000 },
      (_, at) => `${BigInt(ANN) + BigInt(at)},warn,2025-03-14`,
    );
    expect(await casesIn([HEADER, ...rows].join('\n'))).toHaveLength(2000);
  });

  it("keeps rows that are alike, and reads YAGPDB's table for this server", async () => {
    const row = (server: string) => `1,2025-03-14 12:00:00.5+00,${server},${ANN},${BO},bo#1,spam\n`;
    const header = 'id,created_at,guild_id,user_id,author_id,author_username_discrim,message\n';
    const warned = { did: 'warn', actorName: 'bo#1', reason: 'spam', at: NOON + 500 };
    expect(await casesIn(header + row(SERVER) + row('99') + row(SERVER))).toMatchObject([
      warned,
      warned,
    ]);
  });
});

it('refuses more than 50 MB unread', async () => {
  const bytes = new Uint8Array(MOST_BYTES + 1);
  await expect(readCases([{ name: 'big', bytes }], SERVER)).rejects.toThrow('at most 50 MB');
});
