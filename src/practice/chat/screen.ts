import { clearScreenDown, cursorTo, moveCursor } from 'node:readline';
import type { Interface } from 'node:readline/promises';
import type { Writable } from 'node:stream';
import { styleText } from 'node:util';
import type { Paint } from './markdown.js';

export type Output = Writable & { isTTY?: boolean };

/** Prints above the line that is being typed. */
export class Screen {
  /** Set while a prompt is showing. */
  editor: Interface | undefined;
  readonly paint: Paint;

  constructor(
    private readonly output: Output,
    coloured: boolean,
  ) {
    this.paint = (style, text) =>
      coloured ? styleText(style, text, { validateStream: false }) : text;
  }

  print(text: string): void {
    const { output, editor } = this;
    if (!editor) return void output.write(`${text}\n`);
    const { rows } = editor.getCursorPos();
    moveCursor(output, 0, -rows);
    cursorTo(output, 0);
    clearScreenDown(output);
    // To redraw, readline first climbs as many rows as it had wrapped.
    output.write(`${text}\n${'\n'.repeat(rows)}`);
    editor.prompt(true);
  }

  note(text: string): void {
    this.print(this.paint('dim', text));
  }

  complain(text: string): void {
    this.print(this.paint('red', text));
  }
}
