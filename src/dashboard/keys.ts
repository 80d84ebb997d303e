/** Where a key moves a chart's chosen period. Undefined for a key that moves nothing. */
export function moveIndex(key: string, index: number, last: number): number | undefined {
  const next = {
    ArrowLeft: index - 1,
    ArrowDown: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index + 1,
    Home: 0,
    End: last,
  }[key];
  return next === undefined ? undefined : Math.min(last, Math.max(0, next));
}
