/** Prints what a check finds as it goes, and counts the faults. */
export class Findings {
  #faults = 0;

  ok(text: string): void {
    console.log(`ok     ${text}`);
  }

  note(text: string): void {
    console.log(`note   ${text}`);
  }

  fault(text: string): void {
    this.#faults++;
    console.log(`FAULT  ${text}`);
  }

  /** Prints the last line, and returns the exit status. */
  conclude(): number {
    const faults = this.#faults;
    console.log(`\n${faults || 'No'} ${faults === 1 ? 'fault' : 'faults'}.`);
    return faults ? 1 : 0;
  }
}
