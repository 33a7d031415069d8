import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { practice } from 'arcana-bot/testing';
import { onTestFinished } from 'vitest';

/** A practice server that closes with the test, and whose plugins folder `save` writes to. */
export async function open(options = {}) {
  const kit = await practice(options);
  onTestFinished(kit.close);
  const loads = () => kit.logs.filter(({ msg }) => /^(Loaded|Unloaded|The tome) /.test(msg));

  /** Resolves when the watcher has loaded or refused something. */
  async function watched(change) {
    const before = loads().length;
    change();
    await kit.until(() => loads().length > before);
  }

  function save(files) {
    return watched(() => {
      for (const [name, text] of Object.entries(files)) {
        const path = join(kit.pluginsDir, name);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text);
      }
    });
  }

  const ask = async (spell, who = kit.owner, place?) => (await who.say(spell, place)).text;
  return Object.assign(kit, { save, watched, ask });
}
