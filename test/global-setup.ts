import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Builds the package for the tests that start it, and gives the run a tome cache of its own. */
export default function setup(project) {
  const scratch = mkdtempSync(join(tmpdir(), 'arcana-built-'));
  const built = join(scratch, 'package');
  function build() {
    rmSync(built, { recursive: true, force: true });
    const output = ['--outDir', join(built, 'dist'), '--noCheck', '--declaration', 'false'];
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.build.json'), ...output]);
    for (const name of ['package.json', 'plugins', 'books', 'docs']) {
      cpSync(join(root, name), join(built, name), { recursive: true });
    }
    const page = 'practice/web/static';
    cpSync(join(root, 'src', page), join(built, 'dist', page), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(built, 'node_modules'), 'junction');
    execFileSync(process.execPath, [join(root, 'scripts/bundle.js'), join(built, 'dist')]);
  }
  build();
  project.onTestsRerun(build);
  project.provide('builtPackage', built);
  process.env.XDG_CACHE_HOME = join(scratch, 'cache');
  return () => rmSync(scratch, { recursive: true, force: true });
}
