const REPORT = `process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.error(JSON.stringify({ event: 'usage', cpu: userCPUTime + systemCPUTime, memory: maxRSS }));
});`;

/** Settings under which a command ends by logging its processor time and peak memory. */
export const MEASURED = {
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=data:text/javascript,${encodeURIComponent(REPORT).replaceAll("'", '%27')}`,
};

export const usageIn = (stderr: string): { cpu: number; memory: number } =>
  JSON.parse(/^\{"event":"usage".*$/m.exec(stderr)?.[0] ?? '');
