import type { JSX } from 'preact';

const WIDTH = 72;
const HEIGHT = 20;

/** A line from zero to its own highest value, broken where a value is unknown. */
export function Sparkline({ values }: { values: (number | undefined)[] }): JSX.Element {
  const highest = Math.max(1, ...values.map((value) => value ?? 0));
  const steps = values.map((value, index) => {
    if (value === undefined || values.length < 2) return '';
    const command = values[index - 1] === undefined ? 'M' : 'L';
    return `${command}${(WIDTH * index) / (values.length - 1)} ${HEIGHT * (1 - value / highest)}`;
  });
  return (
    <svg class="sparkline" viewBox={`-1 -1 ${WIDTH + 2} ${HEIGHT + 2}`} aria-hidden="true">
      <path d={steps.join('')} />
    </svg>
  );
}
