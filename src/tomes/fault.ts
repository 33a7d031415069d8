import { SourceMap } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Bundle } from './build/build-cache.js';

/** What is wrong with a tome, and where in its author's source. Lines and columns count from 1. */
export interface Fault {
  file: string;
  line?: number;
  column?: number;
  message: string;
}

type Place = Required<Omit<Fault, 'message'>>;

const FRAME = /^\s+at (?:async )?(?:.*? \()??((?:file:|\/|\w:\\|\\\\).*):(\d+):(\d+)\)?$/gm;

export function describeFault({ file, line, column, message }: Fault): string {
  return `${[file, line, column].filter(Boolean).join(':')}: ${message}`;
}

/** Places `error` at its innermost frame in the bundle's sources, or else at the tome's file. */
export function faultOf(error: unknown, bundle: Bundle): Fault {
  if (!(error instanceof Error)) return { file: bundle.file, message: String(error) };
  const place = framesOf(error)
    .map((frame) => (frame.file === bundle.name ? original(frame, bundle) : frame))
    .find((frame) => frame && bundle.sources.paths.includes(frame.file));
  return { file: bundle.file, ...place, message: error.message };
}

function framesOf({ stack = '' }: Error): Place[] {
  return [...stack.matchAll(FRAME)].map(([, path = '', line, column]) => ({
    file: path.startsWith('file:') ? fileURLToPath(path) : path,
    line: Number(line),
    column: Number(column),
  }));
}

/** Node maps frames itself, except where a test runner has taken over stack traces. */
function original({ line, column }: Place, bundle: Bundle): Place | undefined {
  const entry = new SourceMap(JSON.parse(bundle.map)).findEntry(line - 1, column - 1);
  if (!('originalSource' in entry)) return undefined;
  const source = new URL(entry.originalSource, pathToFileURL(bundle.name));
  if (source.protocol !== 'file:') return undefined;
  return {
    file: fileURLToPath(source),
    line: entry.originalLine + 1,
    column: entry.originalColumn + 1,
  };
}
