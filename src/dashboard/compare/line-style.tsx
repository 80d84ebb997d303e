import type { JSX } from 'preact';

/** Each line has its own dashes as well as its own colour. In pixels. */
const DASHES = [[], [8, 5], [2, 4], [10, 4, 2, 4], [16, 4], [2, 3, 2, 9]];

export const getDashes = (index: number): number[] => DASHES[index] ?? [];

export const LineKey = ({ index }: { index: number }): JSX.Element => (
  <svg class={`line-key topic-${index}`} viewBox="0 0 28 4" aria-hidden="true">
    <path d="M0 2H28" stroke-dasharray={getDashes(index).join(' ')} />
  </svg>
);
