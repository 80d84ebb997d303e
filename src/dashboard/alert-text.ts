/** As `formatTimeOfDay` ends it: `UTC`, `CEST`, `GMT+5:30`. */
const PERIOD_AND_END = / in the ([^,]+?) to \d\d:\d\d [A-Z]+(?:[+-]\d+(?::\d\d)?)?/;

/** An alert's message without its time of day, which the page gives in the viewer's own zone. */
export const dropTimeOfDay = (message: string): string => message.replace(PERIOD_AND_END, ' in $1');
