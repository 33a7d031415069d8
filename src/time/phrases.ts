const TIME_WORDS = `at of and am pm noon midnight today tomorrow next utc
  s m h d w y mo sec second min minute hr hour day weekday weekend wk week month yr year
  monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur fri sat sun
  january february march april may june july august september october november december
  jan feb mar apr jun jul aug sep sept oct nov dec`.split(/\s+/);

/** Whether a run of text can go on with a duration, a date or a cron pattern. */
export function isTimeWord(run: string): boolean {
  if (/^[\d*?]/.test(run)) return true;
  const [word = ''] = run.toLowerCase().split(/[-,#]/);
  return TIME_WORDS.includes(word) || TIME_WORDS.includes(word.replace(/s$/, ''));
}
