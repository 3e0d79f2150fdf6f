// The date codes and formatting characters of QMF2Excel, as in {FDPM,'M/D/YYYY'}.

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** The same time of day on another day. Day 0 is the last of the month before. */
function onDay(date: Date, monthsOn: number, day: number): Date {
  const moved = new Date(date);
  moved.setFullYear(date.getFullYear(), date.getMonth() + monthsOn, day);
  return moved;
}

/** On a Sunday, the previous Sunday is a week ago. */
function previous(weekday: number): (today: Date) => Date {
  return (today) => onDay(today, 0, today.getDate() - ((today.getDay() - weekday + 7) % 7 || 7));
}

const CODES: Record<string, (today: Date) => Date> = {
  TODY: (today) => today,
  FDCM: (today) => onDay(today, 0, 1),
  LDCM: (today) => onDay(today, 1, 0),
  FDPM: (today) => onDay(today, -1, 1),
  LDPM: (today) => onDay(today, 0, 0),
  ...Object.fromEntries(DAYS.map((day, weekday) => [`P${day.slice(0, 3).toUpperCase()}`, previous(weekday)])),
};

export const DATE_CODES: readonly string[] = Object.keys(CODES);

const FORMAT_CHARACTERS = /M{1,4}|D{1,4}|YYYY|YY|HH?|NN?|SS?|TT/gi;

function field(date: Date, characters: string): string {
  const { length } = characters;
  const padded = (value: number): string => String(value).padStart(length, '0');
  const named = (name = ''): string => (length === 3 ? name.slice(0, 3) : name);
  switch (characters.charAt(0).toUpperCase()) {
    case 'M':
      return length > 2 ? named(MONTHS[date.getMonth()]) : padded(date.getMonth() + 1);
    case 'D':
      return length > 2 ? named(DAYS[date.getDay()]) : padded(date.getDate());
    case 'Y':
      return String(date.getFullYear()).slice(-length);
    case 'H':
      return padded(date.getHours() % 12 || 12);
    case 'N':
      return padded(date.getMinutes());
    case 'S':
      return padded(date.getSeconds());
    default:
      return date.getHours() < 12 ? 'AM' : 'PM';
  }
}

export function dateInsert(code: string, format: string, now: number): string {
  const today = new Date(now);
  const date = CODES[code]?.(today) ?? today;
  return format.replace(FORMAT_CHARACTERS, (characters) => field(date, characters));
}
