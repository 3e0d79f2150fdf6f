const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** 2026-12-21, in the server's time zone. */
export function formatDate(time: number | string): string {
  const date = new Date(time);
  return `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}`;
}

/** 09:14:05, in the server's time zone. */
export function formatTime(time: number | string): string {
  const date = new Date(time);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join(':');
}

export function formatDateTime(time: number | string): string {
  return `${formatDate(time)} ${formatTime(time)}`;
}

/** The form that times take in JSON. */
export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** The moment of a date and a time of day in the server's zone. A time that a clock change skips is moved on by it. */
export function localTime(date: string, time = '00:00:00'): number {
  return new Date(`${date}T${time}`).getTime();
}

/** Counts in calendar days, however long they are. */
export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
}
