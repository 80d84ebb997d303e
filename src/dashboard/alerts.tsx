import type { JSX } from 'preact';
import type { AlertView } from '../queries/alerts.ts';
import { ceilTo, floorTo, HOUR } from '../util/time.ts';
import { dropTimeOfDay } from './alert-text.ts';
import { moment } from './labels.ts';
import type { Period } from './view.ts';

const MAX_SHOWN = 3;

export function Alerts({
  alerts,
  pick,
}: {
  alerts: AlertView[];
  pick(period: Period): void;
}): JSX.Element | null {
  if (alerts.length === 0) return null;
  const item = ({ id, from, to, message }: AlertView): JSX.Element => (
    <li key={id}>
      <button
        type="button"
        class="link"
        onClick={() =>
          pick({ from: floorTo(HOUR, Date.parse(from)), to: ceilTo(HOUR, Date.parse(to)) })
        }
      >
        {moment(Date.parse(to))}
      </button>{' '}
      {dropTimeOfDay(message)}
    </li>
  );
  return (
    <section class="alerts" aria-label="Alerts">
      <ul>{alerts.slice(0, MAX_SHOWN).map(item)}</ul>
      {alerts.length > MAX_SHOWN && (
        <details>
          <summary>Earlier alerts</summary>
          <ul>{alerts.slice(MAX_SHOWN).map(item)}</ul>
        </details>
      )}
    </section>
  );
}
