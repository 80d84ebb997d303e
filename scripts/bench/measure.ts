// On Linux, `maxRSS` starts from the parent's memory, so the process's own peak is read instead.
const REPORT = `import { readFileSync } from 'node:fs';
process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  const memory = Number(status.match(/VmHWM:\\s*(\\d+)/)?.[1] ?? maxRSS);
  console.error(JSON.stringify({ event: 'usage', cpu: userCPUTime + systemCPUTime, memory }));
});`;

/** Settings under which a command ends by logging its processor time and peak memory. */
export const MEASURED = {
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=data:text/javascript,${encodeURIComponent(REPORT).replaceAll("'", '%27')}`,
};

export interface Usage {
  cpu: number;
  memory: number;
}

export const usageIn = (stderr: string): Usage =>
  JSON.parse(/^\{"event":"usage".*$/m.exec(stderr)?.[0] ?? '');

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Prints a figure beside its target. A miss fails the run. */
export function ratio(
  name: string,
  value: number,
  { least, most }: { least?: number; most?: number },
): void {
  const met = value >= (least ?? 0) && value <= (most ?? Infinity);
  const target = least === undefined ? `at most ${most}` : `at least ${least}`;
  console.log(
    `${met ? 'ok  ' : 'MISS'}  ${String(Number(value.toPrecision(3))).padStart(6)}  ${target.padEnd(13)}  ${name}`,
  );
  if (!met) process.exitCode = 1;
}
