// Preloaded into each bot, so that all are measured in the same way, from inside.
import { monitorEventLoopDelay } from 'node:perf_hooks';

const delays = monitorEventLoopDelay({ resolution: 1 });

const readings = {
  cpu() {
    const { user, system } = process.cpuUsage();
    return user + system;
  },
  heap() {
    globalThis.gc();
    return process.memoryUsage().heapUsed / 2 ** 20;
  },
  rss: () => process.memoryUsage.rss() / 2 ** 20,
  watchStalls() {
    delays.reset();
    return Number(delays.enable());
  },
  longestStall() {
    delays.disable();
    return delays.max / 1e6;
  },
};

process.on('message', (name) => process.send(readings[name]()));
process.on('disconnect', () => process.exit());
