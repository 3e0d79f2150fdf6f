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
