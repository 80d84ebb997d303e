// Times as a message gives them, in the user's zone.

const TIME = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const DATE = { weekday: 'short', day: 'numeric', month: 'short' } as const;

/** `12:05 UTC` */
export const formatTimeOfDay = (time: number, timeZone = 'UTC'): string =>
  format(time, { ...TIME, timeZone, timeZoneName: 'short' });

/** `Mon 21 Dec 12:05 UTC` */
export const formatMoment = (time: number, timeZone = 'UTC'): string =>
  `${formatDate(time, timeZone)} ${formatTimeOfDay(time, timeZone)}`;

/** `Mon 21 Dec 12:05`, for where the zone has been named. */
export const formatShortMoment = (time: number, timeZone = 'UTC'): string =>
  `${formatDate(time, timeZone)} ${format(time, { ...TIME, timeZone })}`;

const formatDate = (time: number, timeZone: string): string =>
  format(time, { ...DATE, timeZone }).replace(',', '');

const format = (time: number, options: Intl.DateTimeFormatOptions): string =>
  new Intl.DateTimeFormat('en-GB', options).format(time);
