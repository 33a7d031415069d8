export function tomeTemplate(name: string): string {
  return `import { tome } from 'arcana-bot';

const TAG = '★ ';

export default tome('${name}', (t) => {
  // A filter tests one member. \`not\` and \`or\` work on it with no more code.
  t.filter('${name}-tagged', {
    kind: 'members',
    description: 'Members whose name begins with a star',
    examples: ['members not ${name}-tagged count'],
    test: (member) => member.displayName.startsWith(TAG),
  });

  // Say how to read and write the state, and you get preview, rank checks, undo and \`for:\`.
  t.action('${name}-tag', {
    kind: 'members',
    description: 'Puts a star before the name',
    examples: ['members joined:1d ${name}-tag for:1d'],
    permission: 'ManageNicknames',
    done: 'Tagged',
    skip: (member) => member.displayName.startsWith(TAG) && 'already tagged',
    state: 'nickname',
    read: (member) => member.nickname,
    want: (member) => TAG + [...member.displayName].slice(0, 30).join(''),
    write: (member, nickname, { auditReason }) => member.setNickname(nickname, auditReason),
  });
});
`;
}

/** Plain JavaScript for Node's own runner, so that it needs nothing more installed. */
export function testTemplate(name: string): string {
  return `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { practice } from 'arcana-bot/testing';

test('${name}-tag marks a member, and undo takes it back', async (t) => {
  const { mod, guild, close } = await practice({ plugins: import.meta.dirname });
  t.after(close);
  const ada = guild.member('ada');

  const answer = await mod.say(\`!\${ada} ${name}-tag\`);
  assert.equal(ada.nick, '★ ada', answer.text);
  assert.match((await mod.say('!members ${name}-tagged list')).text, /ada/);

  await mod.say('!undo');
  assert.equal(ada.nick, null);
});
`;
}
