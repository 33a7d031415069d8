export const timestamp = (time: number): string => new Date(time).toISOString();

export const timestampOrNull = (time: number | null): string | null =>
  time === null ? null : timestamp(time);
