const PRINTABLE_ASCII = /^[ -~]*$/;

/** The form in which texts are compared: no letter case, no Unicode variants. */
export function fold(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text.toLowerCase();
  // Going through upper case makes ß equal ss; σ has a second form at the end of a word.
  return text.normalize('NFKC').toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize('NFKC');
}

/** Makes users' text show as itself in a Discord message, on one line. */
export function escapeText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\*_~`|<>[\]]|^[#-]/g, '\\$&')
    .replace(/@(?=everyone|here)/g, '@\u200b')
    .replace(/(?<=https?:)\/\/|(?<=discord\.gg)\//gi, '\u200b$&');
}

/** Inline code that no backtick in the text can end. */
export function code(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return line.includes('`') ? `\`\` ${line.replace(/`(?=`)/g, '`\u200b')} \`\`` : `\`${line}\``;
}

/** The same, but for its mentions, which in code Discord would show as ids. */
export function codeWithMentions(text: string): string {
  const parts = text.split(/(<(?:#|@[!&]?)\d+>)/).map((part) => part.trim());
  return parts.flatMap((part, at) => (at % 2 ? part : part ? code(part) : [])).join(' ');
}

/** Cuts text to at most `length` code units, never inside a character. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** "1 member", "1,000 members". */
export function counted(count: number, kind: { name: string; singular: string }): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? kind.singular : kind.name}`;
}

/** "a, b or c". */
export function listed(names: readonly string[], joint: 'and' | 'or'): string {
  return names.length < 2
    ? names.join('')
    : `${names.slice(0, -1).join(', ')} ${joint} ${names.at(-1)}`;
}

/** A time that Discord shows in each reader's zone: "in 10 minutes" (R) or date and time (f). */
export function timestamp(ms: number, style: 'R' | 'f' = 'R'): string {
  return `<t:${Math.floor(ms / 1000)}:${style}>`;
}

/** An error's way on, when nothing better is known. */
export function exampleOf(word: { word: string; examples: readonly string[] }): string {
  const [example] = word.examples;
  return example ? `For example: ${code(example)}` : `The grimoire explains ${code(word.word)}.`;
}
