import { expect, test } from 'vitest';
import { dropTimeOfDay } from '../../src/dashboard/alert-text.ts';
import { formatTimeOfDay } from '../../src/util/local-time.ts';

test.each(['UTC', 'Europe/Berlin', 'America/New_York', 'Asia/Kolkata', 'America/St_Johns'])(
  "an alert's time in %s is not shown beside the viewer's own",
  (zone) => {
    const end = formatTimeOfDay(Date.parse('2026-12-21T12:05Z'), zone);
    const message = `tea is spiking: 90 posts in the 15 minutes to ${end}, against a usual 4.`;
    expect(dropTimeOfDay(message)).toBe(
      'tea is spiking: 90 posts in 15 minutes, against a usual 4.',
    );
  },
);
