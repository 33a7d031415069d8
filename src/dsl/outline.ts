/** A line of an outline, alone or with the lines beneath it. */
export type Outline = string | { readonly label: string; readonly children?: readonly Outline[] };

/** Prints nested lines, two spaces further in at each level. */
export function outline(...roots: readonly Outline[]): string {
  return roots.flatMap(linesOf).join('\n');
}

function linesOf(node: Outline): string[] {
  if (typeof node === 'string') return node.split('\n');
  const beneath = (node.children ?? []).flatMap(linesOf);
  return [...linesOf(node.label), ...beneath.map((line) => `  ${line}`)];
}
