import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, everyServer, newPlace, open } from './places.js';

const DUE = 1_800_000_000_000;
const job = (due_at, claimed_by = null) => ({ server_id: 's', name: 'j', due_at, claimed_by });

async function withJob() {
  const place = await newPlace();
  const store = await open(place);
  await store.jobs.put('s', 'j', DUE);
  return { place, store, jobs: store.jobs, rows: () => store.jobs.all(everyServer) };
}

test('a job is claimed only when due, at its own time, and once', async () => {
  const { jobs } = await withJob();
  expect(await jobs.claim('s', 'j', DUE, DUE - 1)).toBe(false);
  expect(await jobs.claim('s', 'j', DUE - 1, DUE)).toBe(false);
  expect(await jobs.claim('s', 'j', DUE, DUE)).toBe(true);
  expect(await jobs.claim('s', 'j', DUE, DUE)).toBe(false);
  await jobs.release('s', 'j');
  expect(await jobs.claim('s', 'j', DUE, DUE)).toBe(true);
});

test('of many claimants one wins', async () => {
  const { place, store } = await withJob();
  const stores = [store, await open(place), await open(place)];
  const claims = [...stores, ...stores].map(({ jobs }) => jobs.claim('s', 'j', DUE, DUE));
  expect((await Promise.all(claims)).filter(Boolean)).toHaveLength(1);
});

test('finishing moves the job on, or deletes it', async () => {
  const { jobs, rows } = await withJob();
  await jobs.claim('s', 'j', DUE, DUE);
  await jobs.finish('s', 'j', DUE, DUE + 5);
  expect(await rows()).toEqual([job(DUE + 5)]);
  await jobs.claim('s', 'j', DUE + 5, DUE + 5);
  await jobs.finish('s', 'j', DUE + 5, undefined);
  expect(await rows()).toEqual([]);
});

test('a time that is put during a run keeps the claim, and outlasts the finish', async () => {
  const { store, jobs, rows } = await withJob();
  await jobs.claim('s', 'j', DUE, DUE);
  await jobs.put('s', 'j', DUE + 9);
  expect(await rows()).toEqual([job(DUE + 9, store.worker)]);
  await jobs.finish('s', 'j', DUE, undefined);
  expect(await rows()).toEqual([job(DUE + 9)]);
});

test('a job that is removed during a run stays away', async () => {
  const { jobs, rows } = await withJob();
  await jobs.claim('s', 'j', DUE, DUE);
  await jobs.remove('s', 'j');
  await jobs.finish('s', 'j', DUE, DUE + 5);
  expect(await rows()).toEqual([]);
});

test("nobody ends another's claim", async () => {
  const { place, store, jobs, rows } = await withJob();
  await jobs.claim('s', 'j', DUE, DUE);
  const other = await open(place);
  await other.jobs.finish('s', 'j', DUE, undefined);
  await other.jobs.release('s', 'j');
  expect(await rows()).toEqual([job(DUE, store.worker)]);
});

test('a process lists the jobs of its own servers, soonest first', async () => {
  const { jobs } = await withJob();
  await jobs.put('s', 'sooner', DUE - 1);
  await jobs.put('elsewhere', 'j', DUE);
  expect((await jobs.all((id) => id === 's')).map(({ name }) => name)).toEqual(['sooner', 'j']);
});

test('a process is alive until it closes the store', async () => {
  const { place, store } = await withJob();
  const other = await open(place);
  expect(await store.isAlive(store.worker)).toBe(true);
  expect(await store.isAlive(other.worker)).toBe(true);
  expect(await store.isAlive('nobody')).toBe(false);
  await other.close();
  expect(await store.isAlive(other.worker)).toBe(false);
});

test('the claim of a killed process passes on', async () => {
  const { place, store, jobs } = await withJob();
  const script = `
    const { openStore } = await import('./src/store/store.ts');
    const store = await openStore(${JSON.stringify(place)});
    await store.jobs.claim('s', 'j', ${DUE}, ${DUE});
    process.stdout.write(store.worker);
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const worker = String(await once(child.stdout, 'data'));
  expect(await store.isAlive(worker)).toBe(true);
  expect(await jobs.claim('s', 'j', DUE, DUE)).toBe(false);

  child.kill('SIGKILL');
  await eventually(() => store.isAlive(worker)).toBe(false);
  expect(await jobs.claim('s', 'j', DUE, DUE)).toBe(true);
});
