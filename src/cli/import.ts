import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { readSettings, SetupError } from '../app/settings/settings.js';
import { planImport } from '../house/record/import-plan.js';
import { checkSize, type HistoryFile } from '../imports/read-cases.js';
import { Refusal } from '../spell/syntax/errors.js';
import { fileFailure } from '../store/backup/backup-file.js';
import { placeOf } from '../store/database/database.js';
import { openStore, type Store } from '../store/store.js';
import { type Invocation, UsageError } from './command.js';

export default async function (invocation: Invocation): Promise<number> {
  try {
    await importFiles(invocation);
    return 0;
  } catch (error) {
    throw error instanceof Refusal ? new SetupError(error.message) : error;
  }
}

async function importFiles({ env, operands, server, yes }: Invocation): Promise<void> {
  const settings = readSettings(env);
  const files = await readFiles(operands);
  const store = await openStore(settings);
  try {
    const serverId = await serverIn(store, server);
    console.log(`Server ${serverId}, in the store at ${placeOf(settings)}.`);
    const importId = `import:${store.worker}`;
    const step = progressLine();
    const plan = await planImport(files, { store, serverId, importId, step });
    step('');
    console.log(plan.summary.join('\n'));
    if (plan.fresh === 0) return;
    console.log(yes ? await plan.perform() : 'Nothing has been changed. Add --yes to import them.');
  } finally {
    await store.close();
  }
}

/** On a terminal, it shows a line that the next one replaces. */
function progressLine(): (progress: string) => void {
  let shown = '';
  return (progress) => {
    if (progress !== shown && process.stdout.isTTY) process.stdout.write(`${progress}\x1b[K\r`);
    shown = progress;
  };
}

async function readFiles(paths: readonly string[]): Promise<HistoryFile[]> {
  const explain = (path: string) => (error: unknown) => {
    throw fileFailure('read', path, error);
  };
  const stats = await Promise.all(paths.map((path) => stat(path).catch(explain(path))));
  checkSize(stats.reduce((sum, { size }) => sum + size, 0));
  return Promise.all(
    paths.map(async (path) => ({
      name: basename(path),
      bytes: await readFile(path).catch(explain(path)),
    })),
  );
}

async function serverIn(store: Store, named: string | undefined): Promise<string> {
  const known = await store.erasure.servers();
  if (named && !known.includes(named)) {
    console.log('The store knows nothing of that server yet. Check its id.');
  }
  const [only, another] = named ? [named] : known;
  if (only && !another) return only;
  throw new UsageError('Name the server: arcana import FILE --server ID');
}
